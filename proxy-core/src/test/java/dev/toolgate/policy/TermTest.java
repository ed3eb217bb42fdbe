package dev.toolgate.policy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TermTest {
    @ParameterizedTest(name = "{0} {1} on {3}")
    @CsvSource(delimiter = ';', textBlock = """
            GLOB   ; read_*          ; false ; READ_file     ; TRUE
            GLOB   ; read_*          ; true  ; READ_file     ; FALSE
            GLOB   ; a*a             ; false ; a             ; FALSE
            GLOB   ; a.b*c*          ; false ; a.bcc         ; TRUE
            GLOB   ; a.b             ; false ; axb           ; FALSE
            REGEX  ; rm|ls           ; false ; rmdir         ; FALSE
            SEARCH ; rm_.*           ; false ; confirm_order ; TRUE
            SEARCH ; ^(?!read_).*_f$ ; false ; write_f       ; TRUE
            SEARCH ; ^(?!read_).*_f$ ; false ; Read_f        ; FALSE
            REGEX  ; (?P<x>a)(?P=x)  ; true  ; aa            ; TRUE
            """)
    void matches(Term.Kind kind, String pattern, boolean caseSensitive, String text, Truth expected) {
        assertThat(new Term(kind, pattern, caseSensitive).matches(text)).isEqualTo(expected);
    }

    @Test
    void aRegexThatWouldBacktrackIsDecidedInLinearTime() {
        assertThat(new Term(Term.Kind.REGEX, "(a+)+$", false).matches("a".repeat(10_000) + "!"))
                .isEqualTo(Truth.FALSE);
    }

    @Test
    void aLookAroundThatOutrunsItsBudgetIsUnknown() {
        assertThat(new Term(Term.Kind.SEARCH, "(?=a)(.*a){20}b", false).matches("a".repeat(200)))
                .isEqualTo(Truth.UNKNOWN);
    }

    @Test
    void aRegexThatCannotBeUsedIsRefusedInWords() {
        assertThatThrownBy(() -> new Term(Term.Kind.REGEX, "*.env", false))
                .hasMessageContainingAll("'*.env' is not a regex", "write .*");
        assertThatThrownBy(() -> new Term(Term.Kind.REGEX, "((a{999}){999}){999}", false))
                .hasMessageContaining("too large");
    }

    @Test
    void onlyLiteralCharactersMakeAPatternSpecific() {
        assertThat(new Term(Term.Kind.SEARCH, "^gpt\\.4[a-z]+\\d{2}(?:x|y).*", false).literalLength())
                .isEqualTo("gpt.4xy".length());
    }
}
