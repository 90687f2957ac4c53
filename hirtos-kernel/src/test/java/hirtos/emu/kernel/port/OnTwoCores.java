package hirtos.emu.kernel.port;

import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Runs a test with a two-core {@link Platform} of each board that has one. */
@Retention(RetentionPolicy.RUNTIME)
@ParameterizedTest
@MethodSource("hirtos.emu.kernel.port.Platform#pairs")
@interface OnTwoCores {}
