package files

import (
	"errors"
	"os"
	"syscall"
	"time"
)

// These are from the Windows API, and package syscall does not export them.
const (
	deleteAccess     = 0x00010000        // DELETE, the right that renaming needs too
	sharingViolation = syscall.Errno(32) // ERROR_SHARING_VIOLATION
)

// hostSystem makes no links: Windows lets an open file be linked, but then refuses to remove the link.
func hostSystem() System {
	return System{
		InUse: func(path string) bool {
			return errors.Is(patiently(func() error { return openToRename(path) }), sharingViolation)
		},
		Rename: func(from, to string) error {
			return patiently(func() error { return os.Rename(from, to) })
		},
		Remove: func(path string) error {
			return patiently(func() error { return os.Remove(path) })
		},
	}
}

// openToRename asks for the right to rename a file, and gives it back unused.
func openToRename(path string) error {
	name, err := syscall.UTF16PtrFromString(path)
	if err != nil {
		return err
	}
	const shareAll = syscall.FILE_SHARE_READ | syscall.FILE_SHARE_WRITE | syscall.FILE_SHARE_DELETE
	const notItsTarget = syscall.FILE_FLAG_OPEN_REPARSE_POINT // a rename moves a symbolic link itself
	handle, err := syscall.CreateFile(name, deleteAccess, shareAll, nil, syscall.OPEN_EXISTING, notItsTarget, 0)
	if err != nil {
		return err
	}
	return syscall.CloseHandle(handle)
}

// patiently tries a step again for up to a second, since a virus scanner holds a new file for a moment.
func patiently(step func() error) error {
	const retries, pause = 10, 100 * time.Millisecond

	err := step()
	for i := 0; i < retries && errors.Is(err, sharingViolation); i++ {
		time.Sleep(pause)
		err = step()
	}
	return err
}
