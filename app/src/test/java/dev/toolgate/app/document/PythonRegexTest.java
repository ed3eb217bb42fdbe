package dev.toolgate.app.document;

import static org.assertj.core.api.Assertions.assertThat;

import dev.toolgate.policy.Term;
import dev.toolgate.policy.Truth;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PythonRegexTest {
    @ParameterizedTest
    @CsvSource(delimiterString = " ~ ", textBlock = """
            _file\\Z ~ read_file ~ read_files
            \\\\Z ~ a\\Z ~ a
            (?P<the_verb>get|set)_(?P=the_verb) ~ get_get ~ get_set
            (a)(?:b)(?P<n>c)(?P=n)1 ~ abcc1 ~ abca1
            (?i)^bash$ ~ BASH ~ rebash
            (?ui)^(?-i:b)ash$ ~ bASH ~ Bash
            (?x) ^ rm [ ] -rf  # the flags ~ rm -rf ~ rm-rf
            (?x: a b ) c ~ ab c ~ abc
            ^a(?#why)b{,2}$ ~ abb ~ abbb
            ^\\w+\\d$ ~ café٣ ~ café-3
            ^[\\w.]+\\s\\S$ ~ é.a b ~ é-a b
            (?a)^\\w+$ ~ cafe ~ café
            ^(?!x)[[a&&b]{x}$ ~ &{x} ~ c{x}
            ^[]a]\\u00e9\\N{DIGIT ONE}\\101$ ~ ]é1A ~ bé1A
            """)
    void aRegexFindsWhatPythonFinds(String regex, String found, String missed) {
        var term = new Term(Term.Kind.SEARCH, PythonRegex.respell(regex), true);
        assertThat(List.of(term.matches(found), term.matches(missed))).containsExactly(Truth.TRUE, Truth.FALSE);
    }
}
