package hirtos.emu.separation.port;

import hirtos.emu.arm.board.ArmBoard;
import hirtos.emu.arm.board.FvpBoard;
import hirtos.emu.arm.board.Mps3Board;
import hirtos.emu.arm.cpu.Mpu;
import hirtos.emu.arm.gic.Gic;
import hirtos.emu.core.BadInputException;
import hirtos.emu.core.image.Image;
import hirtos.emu.core.machine.Board;
import hirtos.emu.core.machine.BoardDevice;
import hirtos.emu.core.machine.Host;
import hirtos.emu.core.machine.Machine;
import hirtos.emu.core.machine.Options;
import hirtos.emu.core.memory.Range;
import hirtos.emu.kernel.port.boot.Hirtos;
import hirtos.emu.separation.manifest.Manifest;
import hirtos.emu.separation.manifest.Platform;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Function;

/** Makes a machine from a manifest. */
public final class SeparationKernel {
    /** Of the EL2 MPU's regions, one is for the partition's view of the GIC. */
    private static final int KEPT_REGIONS = 1;

    /**
     * Where a manifest's names lead. The functions throw {@link BadInputException} for a name that leads nowhere.
     *
     * @param chosenBoard the board to use in place of the manifest's
     */
    public record Sources(
            Function<String, Board> boards, Optional<String> chosenBoard, Function<String, Image> images) {}

    private SeparationKernel() {}

    /** Reads a manifest and its images, and checks them all. */
    public static Manifest read(String name, byte[] text, Sources sources) {
        return Manifest.parse(name, text, new Manifest.Context() {
            @Override
            public Optional<String> chosenBoard() {
                return sources.chosenBoard;
            }

            @Override
            public Platform platform(String board) {
                return platformOf(withEl2(sources.boards.apply(board)));
            }

            @Override
            public Image image(String path) {
                return sources.images.apply(path);
            }

            @Override
            public void requireFit(Image image, String board, List<Range> memory) {
                Hirtos.requireFit(image, board, memory);
            }
        });
    }

    /**
     * A machine whose cores are about to run their first partitions.
     *
     * @param checked whether the kernels evaluate their safety properties after each operation
     */
    public static Machine boot(Manifest manifest, Board board, Options options, Host host, boolean checked) {
        if (options.cores() < manifest.cores()) {
            throw new BadInputException(
                    manifest.name() + ": needs " + manifest.cores() + " cores, not " + options.cores());
        }
        Machine machine = board.boot(Image.combine(manifest.name(), manifest.images()), options, host);
        new Guests(machine, host, withEl2(board), manifest, checked).start();
        return machine;
    }

    private static ArmBoard withEl2(Board board) {
        if (board instanceof ArmBoard arm) {
            return arm;
        }
        throw new BadInputException(board.name() + " has no EL2 for the separation kernel to run at; choose "
                + FvpBoard.NAME + " or " + Mps3Board.NAME);
    }

    private static Platform platformOf(ArmBoard board) {
        List<BoardDevice> all = board.devices();
        List<Platform.Device> devices = new ArrayList<>();
        for (BoardDevice device : all) {
            // Devices at one address are the cores' own, in order.
            List<BoardDevice> twins = all.stream()
                    .filter(other -> other.range().equals(device.range()))
                    .toList();
            OptionalInt core = twins.size() > 1 ? OptionalInt.of(twins.indexOf(device)) : OptionalInt.empty();
            boolean stopsTime = device.name().equals("counter-control");
            devices.add(new Platform.Device(device.name(), device.range(), device.interrupts(), core, stopsTime));
        }
        return new Platform(
                board.name(),
                board.processor(),
                board.maxCores(),
                board.memory(),
                devices,
                board.mpuRegions() - KEPT_REGIONS,
                Mpu.GRANULE,
                Gic.FIRST_SPI + board.spis());
    }
}
