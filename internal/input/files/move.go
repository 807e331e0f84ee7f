package files

import (
	"fmt"
	"os"
	"slices"
	"strings"
)

// A move puts a draft at its path, and keeps any earlier file as a backup.
type move struct {
	draft, path, backup string

	hasBackup bool
	isChanged bool // the path no longer holds what it held
}

// moveAll puts the earlier files back if one of them cannot be replaced, so that a folder never holds two results.
// All earlier files are set aside first, so one that is in use is met before any new file is in place.
func moveAll(drafts []string, outputs []Output) error {
	var moves []*move
	for i, output := range outputs {
		moves = append(moves, &move{draft: drafts[i], path: output.Path, backup: drafts[i] + ".old"})
	}

	for _, step := range []func(*move) error{(*move).setAside, (*move).place} {
		for _, m := range moves {
			if err := step(m); err != nil {
				return undoAll(moves, m.path, err)
			}
		}
	}

	for _, m := range moves {
		if m.hasBackup {
			_ = Host.Remove(m.backup)
		}
	}
	return nil
}

// setAside makes the backup of any earlier file.
func (m *move) setAside() error {
	if !exists(m.path) {
		return nil
	}

	// A link keeps the earlier file in its place until the new one takes that. Not every file system has links.
	if Host.Link == nil || Host.Link(m.path, m.backup) != nil {
		if err := Host.Rename(m.path, m.backup); err != nil {
			return err
		}
		m.isChanged = true
	}
	m.hasBackup = true
	return nil
}

func (m *move) place() error {
	if err := Host.Rename(m.draft, m.path); err != nil {
		return err
	}
	m.isChanged = true
	return nil
}

// undo leaves the path as it was before, however far the move got. If it cannot, it says what the user must do.
func (m *move) undo() (remedy string) {
	switch {
	case m.isChanged && m.hasBackup:
		if Host.Rename(m.backup, m.path) != nil {
			return fmt.Sprintf("rename %s to %s", m.backup, m.path)
		}
	case m.isChanged:
		if Host.Remove(m.path) != nil {
			return "delete " + m.path
		}
	case m.hasBackup:
		if Host.Remove(m.backup) != nil {
			return "delete " + m.backup
		}
	}
	return ""
}

// undoAll takes back all moves after that to path has failed, and returns the error for the user.
func undoAll(moves []*move, path string, cause error) error {
	isInUse := Host.InUse(path)
	if isInUse {
		cause = ErrInUse
	}

	var remedies []string
	for _, m := range slices.Backward(moves) {
		if remedy := m.undo(); remedy != "" {
			remedies = append(remedies, remedy)
		}
	}
	if remedies != nil {
		return fmt.Errorf("cannot write %s: %w; the earlier results could not all be put back, so %s",
			path, Cause(cause), strings.Join(remedies, ", and "))
	}
	if isInUse {
		return cannotWrite(path, cause)
	}
	// A file on a shared drive may be held on another computer, which not every system can tell.
	return fmt.Errorf("%w; if it is open in another program, close it", cannotWrite(path, cause))
}

func exists(path string) bool {
	_, err := os.Lstat(path)
	return err == nil
}
