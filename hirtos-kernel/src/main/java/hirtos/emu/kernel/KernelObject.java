package hirtos.emu.kernel;

/** What a handle stands for. Its {@code toString} is its name in reports. */
abstract class KernelObject {
    final int id;

    /** It has been deleted or closed, and only keeps its slot in the pool until that is used again. */
    boolean freed;

    KernelObject(int id) {
        this.id = id;
    }

    boolean hasLeftSlot() {
        return freed;
    }

    /** A sentence on the object's present state. */
    abstract String describe();
}
