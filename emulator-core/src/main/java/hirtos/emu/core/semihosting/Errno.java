package hirtos.emu.core.semihosting;

/** Why a call failed, numbered as picolibc and newlib do whatever the host is. */
enum Errno {
    EPERM(1),
    ENOENT(2),
    EIO(5),
    E2BIG(7),
    EBADF(9),
    EACCES(13),
    EFAULT(14),
    ENOTDIR(20),
    EISDIR(21),
    EINVAL(22),
    EMFILE(24),
    EFBIG(27),
    ENOSPC(28),
    ESPIPE(29),
    ENOSYS(88),
    ENAMETOOLONG(91);

    final int number;

    Errno(int number) {
        this.number = number;
    }
}
