/*
 * Runs single instructions on Unicorn for InstructionFuzzer. Standard input gives the memory's contents and then any
 * number of states; for each, standard output gives the state after one instruction. Trial.java has the same layout.
 */
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unicorn/unicorn.h>

enum { BASE = 0x10000, SIZE = 0x4000, CODE = 0x1000, CODE_SIZE = 0x1000, MOST_CHANGES = 34, BATCH = 64 };
enum ending { COMPLETED, UNDEFINED, SUPERVISOR_CALL, BREAKPOINT, ALIGNMENT_FAULT, BUS_FAULT, OTHER };
enum { THUMB = 1 << 5 };

/* QEMU's numbers for exceptions. */
enum { EXCP_UDEF = 1, EXCP_SWI = 2, EXCP_PREFETCH_ABORT = 3, EXCP_DATA_ABORT = 4, EXCP_BKPT = 7 };

struct registers {
    uint32_t r[16], cpsr, spsr, fpscr, vectors[64];
};

struct request {
    struct registers registers;
    /* The instruction, and a breakpoint after it. */
    uint8_t code[8];
};

struct reply {
    struct registers registers;
    uint32_t ending, changes;
    struct {
        uint32_t address, value;
    } changed[MOST_CHANGES];
};

static uc_engine *uc;
static _Alignas(4096) uint32_t memory[SIZE / 4];
static uint32_t pristine[SIZE / 4];
static struct reply reply;
static unsigned blocks;
static int finished;

static void must(uc_err error)
{
    if (error != UC_ERR_OK) {
        fprintf(stderr, "unicorn: %s\n", uc_strerror(error));
        exit(1);
    }
}

static int core_register(int number)
{
    return number == 13 ? UC_ARM_REG_SP : number == 14 ? UC_ARM_REG_LR : UC_ARM_REG_R0 + number;
}

static void set_registers(const struct registers *from)
{
    must(uc_reg_write(uc, UC_ARM_REG_CPSR, &from->cpsr));
    must(uc_reg_write(uc, UC_ARM_REG_SPSR, &from->spsr));
    must(uc_reg_write(uc, UC_ARM_REG_FPSCR, &from->fpscr));
    for (int i = 0; i < 15; i++)
        must(uc_reg_write(uc, core_register(i), &from->r[i]));
    for (int i = 0; i < 32; i++)
        must(uc_reg_write(uc, UC_ARM_REG_D0 + i, &from->vectors[2 * i]));
}

/* Records the first ending only: Unicorn may go on a little after it is told to stop. */
static void finish(enum ending ending)
{
    if (finished)
        return;
    finished = 1;
    struct registers *to = &reply.registers;
    reply.ending = ending;
    must(uc_reg_read(uc, UC_ARM_REG_PC, &to->r[15]));
    must(uc_reg_read(uc, UC_ARM_REG_CPSR, &to->cpsr));
    must(uc_reg_read(uc, UC_ARM_REG_SPSR, &to->spsr));
    must(uc_reg_read(uc, UC_ARM_REG_FPSCR, &to->fpscr));
    for (int i = 0; i < 15; i++)
        must(uc_reg_read(uc, core_register(i), &to->r[i]));
    for (int i = 0; i < 32; i++)
        must(uc_reg_read(uc, UC_ARM_REG_D0 + i, &to->vectors[2 * i]));
    reply.changes = 0;
    if (memcmp(memory, pristine, SIZE) == 0)
        return;
    for (unsigned i = 0; i < SIZE / 4 && reply.changes < MOST_CHANGES; i++) {
        if (memory[i] != pristine[i]) {
            reply.changed[reply.changes].address = BASE + 4 * i;
            reply.changed[reply.changes++].value = memory[i];
        }
    }
}

/* A second block means that the instruction has jumped, or has ended its block for another reason. */
static void on_block(uc_engine *engine, uint64_t address, uint32_t size, void *unused)
{
    (void)size, (void)unused;
    if (++blocks == 2) {
        finish(COMPLETED);
        reply.registers.r[15] = (uint32_t)address;
    }
    if (finished)
        uc_emu_stop(engine);
}

static void on_exception(uc_engine *engine, uint32_t number, void *request)
{
    uint32_t pc;
    must(uc_reg_read(engine, UC_ARM_REG_PC, &pc));
    if (number == EXCP_BKPT)
        finish(pc == ((struct request *)request)->registers.r[15] ? BREAKPOINT : COMPLETED);
    else if (number == EXCP_PREFETCH_ABORT)
        finish(COMPLETED);
    else if (number == EXCP_DATA_ABORT)
        finish(ALIGNMENT_FAULT);
    else
        finish(number == EXCP_UDEF ? UNDEFINED : number == EXCP_SWI ? SUPERVISOR_CALL : OTHER);
    uc_emu_stop(engine);
}

static bool on_unmapped(uc_engine *engine, uc_mem_type type, uint64_t address, int size, int64_t value, void *unused)
{
    (void)engine, (void)type, (void)address, (void)size, (void)value, (void)unused;
    finish(BUS_FAULT);
    return false;
}

static enum ending ending_of(uc_err error)
{
    switch (error) {
    case UC_ERR_OK:
    case UC_ERR_FETCH_UNMAPPED:
    case UC_ERR_FETCH_PROT:
        return COMPLETED;
    case UC_ERR_INSN_INVALID:
        return UNDEFINED;
    default:
        return OTHER;
    }
}

static void run(const struct request *request, uc_context *reset)
{
    uint32_t pc = request->registers.r[15];
    uint8_t *code = (uint8_t *)pristine + (pc - BASE);
    uint8_t covered[sizeof request->code];
    memcpy(covered, code, sizeof covered);
    memcpy(code, request->code, sizeof covered);
    memcpy(memory, pristine, SIZE);
    must(uc_ctl_remove_cache(uc, (uint64_t)BASE + CODE, (uint64_t)BASE + CODE + CODE_SIZE));
    must(uc_context_restore(uc, reset));
    set_registers(&request->registers);
    blocks = 0;
    finished = 0;
    finish(ending_of(uc_emu_start(uc, pc | !!(request->registers.cpsr & THUMB), 0, 0, 0)));
    memcpy(code, covered, sizeof covered);
}

int main(void)
{
    static struct request request;
    uint32_t enabled = 1u << 30;
    uc_arm_cp_reg cpacr = {.cp = 15, .crn = 1, .opc2 = 2, .val = 0xF << 20};
    uc_context *reset;
    uc_hook hook;

    must(uc_open(UC_ARCH_ARM, UC_MODE_ARM, &uc));
    must(uc_ctl_set_cpu_model(uc, UC_CPU_ARM_MAX));
    must(uc_ctl_exits_enable(uc));
    for (uint32_t at = 0; at < SIZE; at += CODE_SIZE)
        must(uc_mem_map_ptr(uc, BASE + at, CODE_SIZE, at == CODE ? UC_PROT_ALL : UC_PROT_READ | UC_PROT_WRITE,
                            &memory[at / 4]));
    must(uc_reg_write(uc, UC_ARM_REG_CP_REG, &cpacr));
    must(uc_reg_write(uc, UC_ARM_REG_FPEXC, &enabled));
    must(uc_hook_add(uc, &hook, UC_HOOK_BLOCK, on_block, NULL, 1, 0));
    must(uc_hook_add(uc, &hook, UC_HOOK_INTR, on_exception, &request, 1, 0));
    must(uc_hook_add(uc, &hook, UC_HOOK_MEM_READ_UNMAPPED | UC_HOOK_MEM_WRITE_UNMAPPED, on_unmapped, NULL, 1, 0));
    must(uc_context_alloc(uc, &reset));
    must(uc_context_save(uc, reset));

    setvbuf(stdout, NULL, _IOFBF, BATCH * sizeof reply);
    if (fread(pristine, SIZE, 1, stdin) != 1)
        return 1;
    for (unsigned count = 1; fread(&request, sizeof request, 1, stdin) == 1; count++) {
        run(&request, reset);
        fwrite(&reply, sizeof reply, 1, stdout);
        if (count % BATCH == 0)
            fflush(stdout);
    }
    return 0;
}
