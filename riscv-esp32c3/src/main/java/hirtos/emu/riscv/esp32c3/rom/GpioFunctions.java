package hirtos.emu.riscv.esp32c3.rom;

import hirtos.emu.riscv.esp32c3.device.Gpio;

/** Pads and the GPIO matrix. */
final class GpioFunctions {
    private static final int GPIO = 0x6000_4000;
    private static final int PADS = 0x6000_9004;
    private static final int SET = 4;
    private static final int CLEAR = 8;
    private static final int PULLS = 3 << 7;
    private static final int INPUT = 1 << 9;

    private GpioFunctions() {}

    static void declare(Library rom) {
        rom.function("gpio_input_get", 2, c -> c.word(GPIO + Gpio.IN));
        rom.procedure("gpio_output_enable", 4, c -> c.setWord(GPIO + Gpio.ENABLE + SET, 1 << c.arg(0)));
        rom.procedure("gpio_output_disable", 4, c -> c.setWord(GPIO + Gpio.ENABLE + CLEAR, 1 << c.arg(0)));
        rom.procedure("gpio_output_set", 4, c -> {
            c.setWord(GPIO + Gpio.OUT + SET, c.arg(0));
            c.setWord(GPIO + Gpio.OUT + CLEAR, c.arg(1));
            c.setWord(GPIO + Gpio.ENABLE + SET, c.arg(2));
            c.setWord(GPIO + Gpio.ENABLE + CLEAR, c.arg(3));
        });
        rom.procedure(
                "gpio_matrix_in",
                10,
                c -> c.setWord(GPIO + Gpio.IN_SELECT + (4 * c.arg(1)), c.arg(0) | (c.arg(2) << 5) | (1 << 6)));
        rom.procedure("gpio_matrix_out", 10, c -> {
            if (c.unsigned(0) < Gpio.PINS) {
                c.setWord(GPIO + Gpio.ENABLE + SET, 1 << c.arg(0));
                c.setWord(GPIO + Gpio.OUT_SELECT + (4 * c.arg(0)), c.arg(1) | (c.arg(2) << 8) | (c.arg(3) << 10));
            }
        });
        rom.procedure("gpio_pad_select_gpio", 8, c -> pad(c, 7 << 12, 1 << 12));
        rom.procedure("gpio_pad_set_drv", 8, c -> pad(c, 3 << 10, c.arg(1) << 10));
        rom.procedure("gpio_pad_pullup", 8, c -> pad(c, PULLS, 1 << 8));
        rom.procedure("gpio_pad_pulldown", 8, c -> pad(c, PULLS, 1 << 7));
        rom.procedure("gpio_pad_input_enable", 8, c -> pad(c, INPUT, INPUT));
        rom.procedure("gpio_pad_input_disable", 8, c -> pad(c, INPUT, 0));
    }

    private static void pad(Call call, int bits, int value) {
        if (call.unsigned(0) < Gpio.PINS) {
            call.modify(PADS + (4 * call.arg(0)), bits, value);
        }
    }
}
