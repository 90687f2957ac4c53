package hirtos.emu.kernel.sdk;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The messages are GCC 12's, in the C locale and, read as bytes, in UTF-8. */
class AbsentPosixTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            a.c:1:10: fatal error: mqueue.h: No such file or directory             | mqueue.h     | message queues
            a.c:1:10: fatal error: netinet/in.h: No such file or directory         | netinet/in.h | no network
            a.c:4: undefined reference to `sigaction'                              | sigaction    | signals
            a.c:4:5: warning: implicit declaration of function 'timer_create'      | timer_create | timers
            a.c:4:5: error: unknown type name \u00e2\u0080\u0098cpu_set_t\u00e2\u0080\u0099 | cpu_set_t | the core
            a.cpp:4:5: error: 'pthread_getattr_np' was not declared in this scope  | pthread_getattr_np | docs/posix.md
            """)
    void eachKindOfComplaintGetsItsReasonOnce(String message, String name, String reason) {
        assertThat(AbsentPosix.explain(message + "\n" + message).lines())
                .singleElement()
                .asString()
                .startsWith(name + " is not supported on HiRTOS: ")
                .contains(reason);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "a.c:1:10: fatal error: board.h: No such file or directory",
                "a.c:4: undefined reference to `timer_start'",
                "a.c: In function 'connect':",
                "a.cpp:4:5: error: 'pthread_create' was not declared in this scope",
                "a.c:4:5: error: unknown type name 'pthread_t'"
            })
    void theProgramsOwnMistakesGetNone(String message) {
        assertThat(AbsentPosix.explain(message)).isEmpty();
    }
}
