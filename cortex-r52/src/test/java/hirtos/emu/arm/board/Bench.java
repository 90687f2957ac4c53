package hirtos.emu.arm.board;

import hirtos.emu.arm.gic.Gic;
import hirtos.emu.core.engine.EngineMode;
import hirtos.emu.core.image.Image;
import hirtos.emu.core.machine.Machine;
import hirtos.emu.core.machine.Options;
import hirtos.emu.core.machine.Outcome;
import hirtos.emu.core.machine.RecordingHost;
import hirtos.emu.core.time.EventQueue;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;

/** A board whose devices a test drives from the bus, while its cores run a few A32 words or sleep. */
public final class Bench extends RecordingHost {
    public static final int WFI = 0xE320_F003;
    public static final int BACK_ONE = 0xEAFF_FFFD;

    public final Machine machine;
    public final Gic gic;

    private final EventQueue.Event alarm;

    /** The code, and a sleep after it, is at address 0. */
    public Bench(ArmBoard board, int cores, int... code) {
        ByteBuffer bytes = ByteBuffer.allocate(4 * (code.length + 2)).order(ByteOrder.LITTLE_ENDIAN);
        bytes.asIntBuffer().put(code).put(WFI).put(BACK_ONE);
        machine = board.boot(Image.parse("a.bin", bytes.array()), new Options(cores, EngineMode.INTERPRETER), this);
        gic = machine.part(Gic.class).orElseThrow();
        alarm = machine.events().event(() -> {});
    }

    public int read(int address) {
        return machine.bus().read(address, 4);
    }

    public void write(int address, int value) {
        machine.bus().write(address, 4, value);
    }

    public void type(String text) {
        machine.input().offer(text.getBytes(StandardCharsets.US_ASCII));
    }

    /** Lets {@code time} pass, and all that is due at its end happen. */
    public Outcome pass(long time) {
        long end = machine.now() + time;
        alarm.at(end);
        return machine.run(end);
    }

    public boolean isPending(int intid) {
        return gic.interrupt(0, intid).isPending();
    }
}
