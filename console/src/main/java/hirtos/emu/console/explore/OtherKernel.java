package hirtos.emu.console.explore;

import hirtos.emu.core.debuginfo.SourceLine;
import hirtos.emu.core.image.Image;
import hirtos.emu.core.image.Symbol;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * What the names of functions say of a FreeRTOS or a ThreadX that the firmware brings with it. Both are empty for any
 * other kernel, which then counts as the user's code.
 *
 * @param files its sources
 * @param timeCalls the addresses of the functions that sleep or read its clock
 */
record OtherKernel(Set<String> files, Set<Integer> timeCalls) {
    /** A function from each of its files. An application may supply some, so the file with {@code main} is never one. */
    private static final Pattern OWN = Pattern.compile("vTaskSwitchContext|xQueueGenericSend|vListInsert"
            + "|xTimerCreateTimerTask|xEventGroupSetBits|xStreamBufferSend|pvPortMalloc|xPortStartScheduler"
            + "|xPortStartFirstTask|vPortRestoreTaskContext"
            + "|_txe?_(thread|queue|mutex|semaphore|event_flags|byte|block|time|timer)_\\w+");

    private static final Pattern TIME =
            Pattern.compile("[vx]TaskDelay(Until)?|xTaskGetTickCount|_tx_thread_sleep|_tx_time_get");

    static OtherKernel in(Image image) {
        Set<String> files = new HashSet<>(filesOf(OWN, image));
        files.removeAll(filesOf(Pattern.compile("main"), image));
        return new OtherKernel(files, named(TIME, image).collect(Collectors.toSet()));
    }

    private static List<String> filesOf(Pattern names, Image image) {
        return named(names, image)
                .flatMap(address -> image.lineAt(address).stream())
                .map(SourceLine::file)
                .toList();
    }

    private static Stream<Integer> named(Pattern names, Image image) {
        return image.symbols().all().stream()
                .filter(symbol -> names.matcher(symbol.name()).matches())
                .map(Symbol::address);
    }
}
