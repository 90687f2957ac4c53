package hirtos.emu.console.load;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import hirtos.emu.core.image.Image;
import hirtos.emu.core.image.Processor;
import hirtos.emu.core.machine.Board;
import hirtos.emu.core.machine.Host;
import hirtos.emu.core.machine.Machine;
import hirtos.emu.core.machine.Options;
import hirtos.emu.core.memory.Range;
import hirtos.emu.samples.Sample;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class BoardsTest {
    private record Outline(String name, Processor processor, int maxCores, int base) implements Board {
        @Override
        public String description() {
            return name;
        }

        @Override
        public List<Range> memory() {
            return List.of(Range.of(base, 1 << 20));
        }

        @Override
        public Machine assemble(Image image, Options options, Host host) {
            throw new AssertionError("choosing a board assembles none");
        }
    }

    private static final Board ARM = new Outline("arm", Processor.ARM, 4, 0x8000_0000);
    private static final Board LOW = new Outline("low", Processor.RISCV, 1, 0x4000_0000);
    private static final Board SINGLE = new Outline("single", Processor.RISCV, 1, 0x8000_0000);
    private static final Board QUAD = new Outline("quad", Processor.RISCV, 4, 0x8000_0000);

    private final Image elf =
            Image.parse("a.elf", Sample.named("bare-metal").orElseThrow().image("rv32-virt"));
    private final List<String> notes = new ArrayList<>();

    private Board choose(Image image, int cores, Board... boards) {
        return new Boards(List.of(boards)).fitting(image, cores, notes::add);
    }

    @Test
    void processorMemoryAndCoresLeaveOneBoardAndNothingToSay() {
        assertThat(choose(elf, 2, ARM, LOW, SINGLE, QUAD)).isEqualTo(QUAD);
        assertThat(notes).isEmpty();
    }

    @Test
    void aChoiceBetweenSeveralIsTold() {
        assertThat(choose(elf, 1, ARM, LOW, SINGLE, QUAD)).isEqualTo(SINGLE);
        assertThat(notes).singleElement().asString().contains("single, quad", "chose single", "--board");
    }

    @Test
    void aRawImageFitsAnyBoardUntilItIsPlaced() {
        Image raw = Image.parse("a.bin", new byte[] {0x13, 0, 0, 0});
        assertThat(choose(raw, 1, ARM, LOW)).isEqualTo(ARM);
        assertThat(choose(raw.at(0x4000_0100), 1, ARM, LOW)).isEqualTo(LOW);
        assertThat(notes).hasSize(1);
    }

    @Test
    void aBoardThatRecognizesTheImageComesFirstIfItHasTheCores() {
        Image raw = Image.parse("a.bin", new byte[] {0, 0, 0, (byte) 0xEA});
        Board[] boards = Boards.standard().all().toArray(Board[]::new);
        assertThat(choose(raw.at(0x2000_0000), 2, boards).name()).isEqualTo("mps3-an536");
        assertThat(choose(raw.at(0x2000_0000), 3, boards).name()).isEqualTo("fvp-r52");
        assertThat(choose(raw.at(0x0800_0000), 1, boards).name()).isEqualTo("fvp-r52");
    }

    @Test
    void anImageThatFitsNoneIsToldWhy() {
        assertThatThrownBy(() -> choose(elf, 1, ARM)).hasMessageContainingAll("a.elf", "RISC-V");
        assertThatThrownBy(() -> choose(elf, 1, LOW, new Outline("lower", Processor.RISCV, 1, 0)))
                .hasMessageContainingAll("a.elf", "outside the memory", "low has");
    }
}
