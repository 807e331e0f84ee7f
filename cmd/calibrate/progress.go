package main

import (
	"io"
	"os"
	"time"

	"github.com/schollz/progressbar/v3"
	"golang.org/x/term"
)

const (
	// barDelay is how long work may take before a bar is shown.
	barDelay = 400 * time.Millisecond
	// unknownTotal asks for a spinner in place of a bar.
	unknownTotal = -1
)

// A progress bar draws only on a terminal, and leaves nothing behind.
type progress struct {
	out   io.Writer // nil if it is not a terminal
	start time.Time
	bar   *progressbar.ProgressBar // nil while none is shown
	stage string
}

func newProgress(stderr io.Writer) *progress {
	p := &progress{start: time.Now()}
	if file, ok := stderr.(*os.File); ok && term.IsTerminal(int(file.Fd())) {
		p.out = stderr
	}
	return p
}

// callback returns what a computation calls to report its progress, or nil if there is no terminal.
func (p *progress) callback() func(stage string, done, total int) {
	if p.out == nil {
		return nil
	}
	return func(stage string, done, total int) {
		if time.Since(p.start) < barDelay {
			return
		}
		// One step is kept back, since a finished bar cannot start the stage's next sweep.
		p.show(stage, total+1)
		_ = p.bar.Set(done)
	}
}

// wait shows a stage whose length is not known, if the work was long enough to have a bar.
func (p *progress) wait(stage string) {
	if p.bar != nil {
		p.show(stage, unknownTotal)
	}
}

// show starts a bar for a stage, unless that stage has one already.
func (p *progress) show(stage string, total int) {
	if p.bar != nil && stage == p.stage {
		return
	}
	p.clear()
	p.stage = stage
	p.bar = progressbar.NewOptions(total,
		progressbar.OptionSetWriter(p.out),
		progressbar.OptionSetDescription(stage),
		progressbar.OptionSetWidth(30),
		progressbar.OptionThrottle(80*time.Millisecond),
		progressbar.OptionSetPredictTime(false),
		progressbar.OptionSetElapsedTime(false),
		progressbar.OptionClearOnFinish(),
		progressbar.OptionSetRenderBlankState(true),
	)
}

func (p *progress) clear() {
	if p.bar != nil {
		_ = p.bar.Finish()
		p.bar = nil
	}
}
