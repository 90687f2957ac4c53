package hirtos.emu.arm.isa;

import java.util.Map;

/**
 * Fills in a row's assembly text. In braces stand: {@code c} for the condition; a name that the meaning has
 * {@linkplain Insn#show shown}; any other letter for that field as a core register; {@code #i} for field {@code i} as a
 * number; and {@code W?yes:no} for a choice by a field, where {@code :no} may be left out.
 */
final class Syntax {
    private Syntax() {}

    static String fill(String template, Insn insn, Map<String, Object> shown) {
        StringBuilder text = new StringBuilder();
        int done = 0;
        for (int open = template.indexOf('{'); open >= 0; open = template.indexOf('{', done)) {
            int close = template.indexOf('}', open);
            text.append(template, done, open).append(valueOf(template.substring(open + 1, close), insn, shown));
            done = close + 1;
        }
        return text.append(template, done, template.length()).toString();
    }

    private static Object valueOf(String key, Insn insn, Map<String, Object> shown) {
        Object value = shown.get(key);
        if (value != null) {
            return value;
        } else if (key.length() == 1) {
            return key.equals("c") ? Flags.nameOf(insn.condition()) : Slots.nameOf(insn.field(key.charAt(0)));
        } else if (key.charAt(0) == '#') {
            return insn.field(key.charAt(1));
        } else if (key.charAt(1) == '?') {
            String[] choices = (key.substring(2) + ":").split(":", -1);
            return choices[insn.is(key.charAt(0)) ? 0 : 1];
        }
        throw new IllegalStateException("nothing was shown as {" + key + "}");
    }
}
