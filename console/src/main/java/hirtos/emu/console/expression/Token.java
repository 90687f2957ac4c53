package hirtos.emu.console.expression;

import java.util.Optional;

/** A token, and where it starts in the text. A literal has its value. */
record Token(Kind kind, String text, int start, Optional<Value> literal) {
    enum Kind {
        NAME,
        /** A source file's name before {@code ::}. */
        FILE,
        DOLLAR,
        LITERAL,
        PUNCTUATOR,
        END
    }

    boolean is(String spelling) {
        return (kind == Kind.PUNCTUATOR || kind == Kind.NAME) && text.equals(spelling);
    }
}
