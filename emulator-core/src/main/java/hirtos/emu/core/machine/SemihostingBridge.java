package hirtos.emu.core.machine;

import hirtos.emu.core.image.Image;
import hirtos.emu.core.memory.Range;
import hirtos.emu.core.semihosting.Environment;
import java.util.List;
import java.util.function.Supplier;
import java.util.function.ToIntFunction;

/** A machine and its host, as one program's semihosting sees them. */
record SemihostingBridge(Machine machine, Host host, Image image, List<Range> banks, HostShare share)
        implements Environment {
    @Override
    public void output(int value) {
        machine.output(value);
    }

    @Override
    public int awaitByte() {
        if (share.input() == HostShare.Input.NONE) {
            return -1;
        }
        if (share.input() == HostShare.Input.AWAITED && machine.input().size() == 0) {
            machine.input().offer(host.awaitInput());
        }
        return machine.input().take();
    }

    @Override
    public <T> T once(Supplier<T> deed, ToIntFunction<T> size) {
        return host.once(deed, size);
    }

    @Override
    public String subfolder() {
        return share.folder();
    }

    @Override
    public long now() {
        return machine.now();
    }

    @Override
    public void exit(int status) {
        machine.exit(status);
    }

    @Override
    public void warn(String message) {
        machine.warnings().once("semihosting", message);
    }

    /** Without the folder, so that a run's counts do not depend on where the image is kept. */
    @Override
    public String commandLine() {
        String name = image.name();
        return name.substring(Math.max(name.lastIndexOf('/'), name.lastIndexOf('\\')) + 1);
    }

    @Override
    public Range freeMemory() {
        return image.freeIn(banks);
    }
}
