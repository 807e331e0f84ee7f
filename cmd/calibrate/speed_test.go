package main

import (
	"io"
	"testing"
)

// BenchmarkCommands is for profiles. The times of whole processes come from cmd/calibrate/internal/benchmark.
func BenchmarkCommands(b *testing.B) {
	const study = "../../templates/eurocode.yaml"
	for name, args := range map[string][]string{
		"check":    {"check", study, "--json"},
		"run":      {"run", study, "--json"},
		"reports":  {"run", study, "-o", b.TempDir()},
		"integral": {"run", study, "--json", "--method", "integral"},
	} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				if status := run(b.Context(), args, io.Discard, io.Discard); status != exitDone {
					b.Fatalf("exit status %d", status)
				}
			}
		})
	}
}
