package main

import (
	"io"
	"os"
	"time"

	"github.com/schollz/progressbar/v3"
	"golang.org/x/term"
)

// patience is how long work may take before a bar is shown.
const patience = 400 * time.Millisecond

// A progress bar draws only on a terminal, and leaves nothing behind.
type progress struct {
	out   io.Writer // nil if it is not a terminal
	start time.Time
	bar   *progressbar.ProgressBar
	stage string
}

func newProgress(stderr io.Writer) *progress {
	p := &progress{start: time.Now()}
	if file, ok := stderr.(*os.File); ok && term.IsTerminal(int(file.Fd())) {
		p.out = stderr
	}
	return p
}

func (p *progress) callback() func(stage string, done, total int) {
	if p.out == nil {
		return nil
	}
	return func(stage string, done, total int) {
		if time.Since(p.start) < patience {
			return
		}
		// One step is kept back, since a finished bar cannot start the stage's next sweep.
		p.show(stage, total+1)
		_ = p.bar.Set(done)
	}
}

// wait shows a stage whose length is not known.
func (p *progress) wait(stage string) {
	if p.bar != nil {
		p.show(stage, -1)
	}
}

func (p *progress) show(stage string, total int) {
	if p.bar != nil && stage == p.stage {
		return
	}
	p.clear()
	p.stage, p.bar = stage, progressbar.NewOptions(total, progressbar.OptionSetWriter(p.out), progressbar.OptionSetDescription(stage),
		progressbar.OptionSetWidth(30), progressbar.OptionThrottle(80*time.Millisecond), progressbar.OptionSetPredictTime(false),
		progressbar.OptionSetElapsedTime(false), progressbar.OptionClearOnFinish(), progressbar.OptionSetRenderBlankState(true))
}

func (p *progress) clear() {
	if p.bar != nil {
		_ = p.bar.Finish()
		p.bar = nil
	}
}
