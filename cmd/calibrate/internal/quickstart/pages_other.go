//go:build !linux

package quickstart

func askForHugePages([]byte) {}
