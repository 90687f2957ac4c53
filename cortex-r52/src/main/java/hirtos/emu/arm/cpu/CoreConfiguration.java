package hirtos.emu.arm.cpu;

import hirtos.emu.core.memory.Range;
import java.util.List;

/**
 * How a board has had one core built.
 *
 * @param el1Regions the size of the EL1 MPU, at most 32
 * @param el2Regions the same for the EL2 MPU
 * @param cbar the address of the GIC distributor
 * @param tcms where this core's ATCM, BTCM and CTCM are, as many as it has
 */
public record CoreConfiguration(int el1Regions, int el2Regions, int cbar, List<Range> tcms) {}
