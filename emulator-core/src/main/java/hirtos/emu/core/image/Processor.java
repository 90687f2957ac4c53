package hirtos.emu.core.image;

/** The processor families that an image may be built for. */
public enum Processor {
    ARM("Arm"),
    RISCV("RISC-V");

    private final String title;

    Processor(String title) {
        this.title = title;
    }

    @Override
    public String toString() {
        return title;
    }
}
