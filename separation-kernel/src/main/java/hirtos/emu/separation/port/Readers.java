package hirtos.emu.separation.port;

import hirtos.emu.core.device.InputQueue;
import hirtos.emu.core.machine.Machine;
import hirtos.emu.separation.Partition;
import java.util.List;

/** Has a partition wait for standard input as it would for an interrupt, so that the others go on meanwhile. */
final class Readers implements InputQueue.Reader {
    /** A longer line is handed over in parts, since the host queues only so much. */
    private static final int LONGEST_WAIT = 1024;

    private final Machine machine;
    private final List<Guest> guests;

    Readers(Machine machine, List<Guest> guests) {
        this.machine = machine;
        this.guests = guests;
    }

    /** Whether this semihosting call is a read that cannot be answered yet. */
    boolean mustWait(Guest guest, int operation, int argument) {
        long wanted = guest.semihosting.inputWanted(operation, argument);
        if (wanted == 0) {
            return false;
        } else if (!guest.partition.spec().readsInput()) {
            machine.warnings()
                    .once(guest.partition + " reads standard input, which it was not given; set input = true for it");
            return false;
        }
        InputQueue input = machine.input();
        guest.reading = input.size() < Math.min(wanted, LONGEST_WAIT) && !input.hasLine() && !input.hasEnded();
        return guest.reading;
    }

    @Override
    public boolean isWaiting() {
        return guests.stream().anyMatch(guest -> guest.reading && guest.partition.status() == Partition.Status.WAITING);
    }

    @Override
    public void retry() {
        for (Guest guest : guests) {
            if (guest.reading) {
                guest.reading = false;
                guest.wake();
            }
        }
    }
}
