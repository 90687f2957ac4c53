package hirtos.emu.kernel.port;

import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Runs a test on every board, and on each processor with one core and with several. */
@Retention(RetentionPolicy.RUNTIME)
@ParameterizedTest
@MethodSource("hirtos.emu.kernel.port.Platform#all")
@interface OnEachPlatform {}
