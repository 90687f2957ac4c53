package hirtos.emu.kernel.port;

import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Runs a test with a one-core {@link Platform} of each processor, the ESP32-C3's among them. */
@Retention(RetentionPolicy.RUNTIME)
@ParameterizedTest
@MethodSource("hirtos.emu.kernel.port.Platform#processors")
@interface OnEachProcessor {}
