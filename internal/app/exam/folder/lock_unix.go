//go:build unix

package folder

import (
	"os"
	"syscall"
)

// tryLock takes a lock that ends with the process. A file system with no locks counts as free.
func tryLock(f *os.File) bool {
	err := syscall.Flock(int(f.Fd()), syscall.LOCK_EX|syscall.LOCK_NB)
	return err != syscall.EWOULDBLOCK && err != syscall.EINTR
}

// inUse reports whether another program stops a file from being replaced, which none can here.
func inUse(string) bool { return false }
