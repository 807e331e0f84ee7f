package quickstart

import "syscall"

// askForHugePages may be refused by the kernel, which does no harm.
func askForHugePages(block []byte) { _ = syscall.Madvise(block, syscall.MADV_HUGEPAGE) }
