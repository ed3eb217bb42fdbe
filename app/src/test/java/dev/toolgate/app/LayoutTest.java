package dev.toolgate.app;

import static com.tngtech.archunit.base.DescribedPredicate.not;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAnyPackage;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.time.Instant;
import java.util.stream.Stream;
import org.jspecify.annotations.NullMarked;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.stereotype.Controller;

class LayoutTest {
    private static final JavaClasses ALL = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .withImportOption(location -> !location.contains("/dev/toolgate/testing/"))
            // What Spring generates at build time.
            .withImportOption(location -> !location.contains("__") && !location.contains("SpringCGLIB"))
            .importPackages("dev.toolgate");
    private static final JavaClasses CORE = ALL.that(not(resideInAPackage("dev.toolgate.app..")));

    @Test
    void theDataPathKnowsNoSpringJpaOrSql() {
        noClasses()
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage(
                        "org.springframework..",
                        "jakarta.persistence..",
                        "java.sql..",
                        "javax.sql..",
                        "dev.toolgate.app..")
                .check(CORE);
    }

    @Test
    void theEvaluatorDoesNoInputOrOutputAndReadsNoClock() {
        noClasses()
                .that()
                .resideInAPackage("dev.toolgate.policy..")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage(
                        "java.io..",
                        "java.net..",
                        "java.nio.file..",
                        "java.nio.channels..",
                        "io.undertow..",
                        "org.slf4j..")
                .orShould()
                .callMethod(System.class, "currentTimeMillis")
                .orShould()
                .callMethod(System.class, "nanoTime")
                .orShould()
                .callMethod(Instant.class, "now")
                .check(CORE);
    }

    /** Each package, and all that it may use besides json, failure and syntax. */
    @ParameterizedTest
    @CsvSource(delimiter = ':', textBlock = """
        guard:
        call: guard
        policy: call guard
        wire: call
        transport:
        provider: transport policy guard
        judge: call guard policy snapshot spi wire
        reply: call policy judge wire provider transport snapshot spi
        """)
    void theDataPathsArrowsPointOneWay(String from, String allowed) {
        String[] packages = Stream.of((from + " json failure syntax " + (allowed == null ? "" : allowed)).split(" +"))
                .map(name -> "dev.toolgate." + name + "..")
                .toArray(String[]::new);
        noClasses()
                .that()
                .resideInAPackage(packages[0])
                .should()
                .dependOnClassesThat(resideInAPackage("dev.toolgate..").and(not(resideInAnyPackage(packages))))
                .check(CORE);
    }

    @Test
    void theAppHasFewEnoughFeaturesToHoldInOnesHead() {
        assertThat(ALL.getPackage("dev.toolgate.app").getSubpackages()).hasSizeLessThanOrEqualTo(22);
    }

    @Test
    void noTwoClassesShareAName() {
        assertThat(ALL.stream()
                        .filter(JavaClass::isTopLevelClass)
                        .map(JavaClass::getSimpleName)
                        .filter(name -> !name.equals("package-info")))
                .doesNotHaveDuplicates();
    }

    @Test
    void theDataPathsPackagesFormNoCycle() {
        slices().matching("dev.toolgate.(*)..").should().beFreeOfCycles().check(CORE);
    }

    @Test
    void theAppsFeaturesFormNoCycle() {
        slices().matching("dev.toolgate.app.(*)..").should().beFreeOfCycles().check(ALL);
    }

    @Test
    void controllersArePrivateToTheirFeature() {
        classes()
                .that()
                .areMetaAnnotatedWith(Controller.class)
                .should()
                .bePackagePrivate()
                .check(ALL);
    }

    @Test
    void everyPackageSaysWhatBelongsInIt() {
        assertThat(ALL.stream().map(JavaClass::getPackage).distinct())
                .isNotEmpty()
                .allSatisfy(each -> {
                    assertThat(each.isAnnotatedWith(NullMarked.class))
                            .as("%s has a package-info.java with @NullMarked", each.getName())
                            .isTrue();
                    assertThat(each.getRelativeName()).isNotIn("util", "impl");
                });
    }
}
