package hirtos.emu.kernel.sdk;

import java.util.Arrays;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * The parts of POSIX, and of Linux's additions to it, that the SDK lacks. The C library declares some of their calls
 * and not others, and a program may have functions of the same names, so they are told from a failed build's messages.
 * Each has its reason, and then patterns for its headers, calls and types.
 */
enum AbsentPosix {
    TIMERS(
            "there are no POSIX timers; use a thread and clock_nanosleep, or hirtos_timer_start",
            "sys/timerfd.h timer_(create|delete|settime|gettime|getoverrun) u?alarm [gs]etitimer"),
    MESSAGE_QUEUES(
            "there are no POSIX message queues; use hirtos_queue_init from <hirtos_sync.h>",
            "mqueue.h sys/msg.h mqd_t mq_(open|close|unlink|(timed)?(send|receive)|notify|[gs]etattr) msg(get|ctl|snd|rcv)"),
    SIGNALS("nothing sends signals, and only signal and raise exist; use a condition variable or a semaphore", """
            sys/signalfd.h killpg pthread_sig(mask|queue) psiginfo
            sig(action|altstack|(add|del|empty|fill)set|ismember|pause|pending|procmask|queue|suspend|(timed)?wait)
            sig(waitinfo|hold|ignore|interrupt|relse|set|setjmp|longjmp)"""),
    PROCESSES("there are no processes, users or groups", """
            sys/(ipc|sem|prctl).h ulimit.h utmpx.h v?fork f?exec[lv]p?e? posix_spawn.* wait(pid|id)? p(open|close) pipe2?
            daemon nice [gs]etpriority [gs]etrlimit getrusage getppid gettid [gs]et(pgid|pgrp|sid) [gs]et(e|re)?[ug]id
            [gs]etgroups getlogin(_r)? get(pw|gr)(nam|uid|gid|ent)(_r)? (set|end)(pw|gr)ent sem(get|ctl|op) ftok"""),
    MEMORY(
            "memory is not mapped or paged, so all of it is shared and locked already",
            "sys/(mman|shm).h m(un)?map m(un)?lock(all)? m(protect|sync|advise) shm_(open|unlink) shm(get|at|dt|ctl)"),
    NETWORK("there is no network", """
            sys/(socket|un).h net(inet)?/.* netdb.h socket(pair)? bind listen accept connect (send|recv)(to|from|msg)?
            [gs]etsockopt getaddrinfo [gs]ethost(name|id) inet_(addr|ntoa|ntop|pton)"""),
    FILES("files are semihosting's, which can only be opened, read, written, sought in and removed", """
            (aio|ftw|poll).h sys/(epoll|eventfd|ioctl|statvfs|termios|uio).h p?select p?poll ioctl fcntl flock lockf
            dup[23]? p(read|write) (read|write)v f?(data)?sync f?truncate l?stat (f|e|euid)?access f?ch(dir|mod|own)
            (fstat|open|faccess|fchmod|fchown|unlink|rename)at (mk(dir|fifo|nod)|(sym|read)?link)(at)? rmdir rename lchown
            getcwd realpath mkdtemp umask creat [fl]?utimes? (fu|u)timens(at)? f?pathconf (open|read|close|rewind|scan)dir
            glob(free)? ttyname(_r)? tc([gs]et(attr|pgrp)|drain|flow|flush) aio_.* lio_listio"""),
    AFFINITY(
            "threads stay on the core that made them",
            "cpu_set_t CPU_(ZERO|SET) (sched|pthread|pthread_attr)_[gs]etaffinity(_np)?"),
    C11_THREADS("C11's <threads.h> is absent; use <pthread.h>", "(machine/_)?threads.h"),
    SYSTEM(
            "there is no operating system to ask",
            "(dlfcn|syslog).h sys/(syscall|sysinfo|utsname).h linux/.* syscall uname confstr dl(open|sym|close) (open|sys)log"),
    THE_REST("docs/posix.md lists the calls that there are", """
            (fmtmsg|monetary|ndbm|nl_types|stropts).h posix_(f|madv|openpt|trace|typed).* clock_getcpuclockid settimeofday
            pthread_([gs]etconcurrency|attr_[gs]etstackaddr|getattr_np|rwlock_clock.*|rwlockattr_[gs]etkind_np)
            adjtime getdate crypt encrypt setkey word(exp|free) (init|set)state""");

    /** What GCC and its linker say of a missing header, symbol, function or type. Their quotes depend on the locale. */
    private static final Pattern MISSING = Pattern.compile("fatal error: ([\\w/.]+): No such file"
            + "|(?:undefined reference to|implicit declaration of function|unknown type name) \\W+(\\w+)"
            + "|(\\w+)\\W+ was not declared in this scope");

    private final String reason;
    private final String names;

    AbsentPosix(String reason, String names) {
        this.reason = reason;
        this.names = names.replaceAll("\\s+", "|");
    }

    /** A line for each absent name that the messages complain of. */
    static String explain(String messages) {
        return MISSING.matcher(messages)
                .results()
                .map(AbsentPosix::nameIn)
                .distinct()
                .flatMap(name ->
                        reasonFor(name).map(why -> name + " is not supported on HiRTOS: " + why + "\n").stream())
                .collect(Collectors.joining());
    }

    private static String nameIn(MatchResult complaint) {
        return Objects.requireNonNullElse(
                complaint.group(1), Objects.requireNonNullElse(complaint.group(2), "" + complaint.group(3)));
    }

    private static Optional<String> reasonFor(String name) {
        return Arrays.stream(values())
                .filter(part -> name.matches(part.names))
                .map(part -> part.reason)
                .findFirst();
    }
}
