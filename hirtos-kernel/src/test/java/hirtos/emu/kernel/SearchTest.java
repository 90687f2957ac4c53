package hirtos.emu.kernel;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The exhaustive search. docs/kernel-checks.md has the command for the large bounds. */
class SearchTest {
    @Test
    void everyPropertyHoldsWithinTheSmallBounds() {
        searchAll(Bound.small());
    }

    @Test
    @EnabledIfSystemProperty(named = "search", matches = "large")
    void everyPropertyHoldsWithinTheLargeBounds() {
        searchAll(Bound.largeStrict());
    }

    @Test
    @EnabledIfSystemProperty(named = "search", matches = "large")
    void everyPropertyHoldsWithinTheLargeBoundsOfTheExtensions() {
        searchAll(Bound.largeFlexible());
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            A1_PRIORITY_CHANGES_BEFORE_UNLINKING           | 0 | property
            A2_INHERITANCE_IS_ONE_STEP                     | 0 | property 8
            A2_A_TIME_OUT_LEAVES_THE_BOOST                 | 0 | property 10
            A3_RELEASE_DROPS_TO_THE_BASE                   | 0 | property 8
            A4_RELEASE_WITHOUT_WAITERS_DOES_NOT_RESCHEDULE | 1 | property 11
            A7_A_WAIT_RELEASES_BEFORE_IT_QUEUES            | 0 | a signal was lost
            A9_A_THREAD_PICKED_AGAIN_STAYS_RUNNABLE        | 0 | property 1 does
            A11_A_WHOLE_REVOLUTION_FIRES_LATE              | 0 | a time-out did not end on its own tick
            A_DELETED_WAITER_STAYS_QUEUED                  | 3 | property
            AN_EARLY_RELEASE_DROPS_THE_NEWER_MUTEX         | 3 | property 6
            AN_ENDED_OWNER_KEEPS_ITS_MUTEX                 | 3 | property 26
            A_CLAIM_OF_A_CLOSED_MUTEX_SUCCEEDS             | 3 | a claim's result
            SHARED_STACKS_MAY_OVERLAP                      | 3 | property 15
            A_YIELD_BREAKS_OUT_OF_A_SECTION                | 5 | a thread in a section lost the core
            AN_URGENT_THREAD_IGNORES_COOPERATION           | 6 | a cooperating thread lost the core
            A_DOZE_NEVER_ENDS_EARLY                        | 6 | property 28
            A_DOZE_ENDS_BEFORE_AN_EARLIER_SLEEP            | 6 | a sleep ended early
            A_PREEMPTION_LOCK_RENEWS_THE_SLICE             | 5 | property 22
            A_NEWCOMER_JUMPS_THE_ROTATION                  | 5 | property 22
            THE_LAST_CLAIM_IS_SERVED_FIRST                 | 5 | property 24
            THE_LAST_PARK_IS_WOKEN_FIRST                   | 4 | property 25
            A_USED_SLICE_DOES_NOT_ROTATE                   | 1 | property 22
            """)
    void aSeededFaultIsFoundWithItsShortestTrace(SeededFault fault, int bound, String finding, @TempDir Path folder)
            throws Exception {
        String failure = fault.search(bound, folder);
        System.out.println(fault + "\n" + failure + "\n");
        assertThat(failure).contains(finding);
        assertThat(failure.lines()).hasSizeBetween(2, 24);
    }

    private static void searchAll(List<Bound> bounds) {
        long states = 0;
        long steps = 0;
        List<String> failures = new ArrayList<>();
        for (Bound bound : bounds) {
            Search.Result result = Search.run(bound);
            System.out.println(result.states() + " states, " + result.steps() + " steps: " + bound);
            result.failure().ifPresent(failures::add);
            assertThat(result.states()).isGreaterThan(100);
            steps += result.steps();
            states += result.states();
        }
        System.out.println(states + " states and " + steps + " steps in " + bounds.size() + " searches");

        assertThat(String.join("\n", failures)).isEmpty();
    }
}
