package dev.sluice.sqltests;

import static com.tngtech.archunit.base.DescribedPredicate.not;
import static com.tngtech.archunit.core.domain.JavaCall.Predicates.target;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.assignableTo;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.belongToAnyOf;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage;
import static com.tngtech.archunit.core.domain.properties.HasOwner.Predicates.With.owner;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.Architectures.layeredArchitecture;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.Dependency;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.JoinRelType;
import org.apache.calcite.util.ImmutableBitSet;
import org.junit.jupiter.api.Test;

/** The boundaries between modules and packages that docs/architecture.md describes. */
class ArchitectureTest {
  private static final List<Path> MODULES =
      Stream.of("runtime", "formats", "rules", "calcite-adapter", "cluster", "cli", "examples")
          .map(module -> Path.of("..", module))
          .toList();
  private static final JavaClasses CLASSES =
      new ClassFileImporter()
          .importPaths(MODULES.stream().map(module -> module.resolve("target/classes")).toList());

  @Test
  void modulesUseOnlyThoseBelowThem() {
    layeredArchitecture()
        .consideringOnlyDependenciesInLayers()
        .layer("runtime")
        .definedBy("dev.sluice.runtime..")
        .layer("formats")
        .definedBy("dev.sluice.formats..")
        .layer("rules")
        .definedBy("dev.sluice.rules..")
        .layer("adapter")
        .definedBy("dev.sluice.adapter..")
        .layer("api")
        .definedBy("dev.sluice.api")
        .layer("cluster")
        .definedBy("dev.sluice.cluster..")
        .layer("cli")
        .definedBy("dev.sluice.cli..")
        .layer("examples")
        .definedBy("dev.sluice.examples..")
        .whereLayer("runtime")
        .mayNotAccessAnyLayer()
        .whereLayer("formats")
        .mayOnlyAccessLayers("runtime")
        .whereLayer("rules")
        .mayOnlyAccessLayers("runtime")
        .whereLayer("examples")
        .mayOnlyAccessLayers("api")
        .whereLayer("cluster")
        .mayNotBeAccessedByAnyLayer()
        .whereLayer("cli")
        .mayNotBeAccessedByAnyLayer()
        .check(CLASSES);
  }

  @Test
  void packagesFormNoCycle() {
    for (String module : List.of("runtime", "formats", "rules", "adapter", "cluster", "cli")) {
      slices().matching("dev.sluice." + module + ".(*)..").should().beFreeOfCycles().check(CLASSES);
    }
  }

  /** The generated parser is a part of the package whose helpers its actions call. */
  @Test
  void noTwoPackagesImportEachOther() {
    Set<List<String>> imports = new HashSet<>();
    for (JavaClass user : CLASSES) {
      for (Dependency use : user.getDirectDependenciesFromSelf()) {
        imports.add(
            Stream.of(user, use.getTargetClass())
                .map(each -> each.getPackageName().replaceFirst("\\.generated$", ""))
                .toList());
      }
    }
    imports.removeIf(pair -> pair.get(0).equals(pair.get(1)));

    assertThat(imports)
        .isNotEmpty()
        .filteredOn(pair -> imports.contains(List.of(pair.get(1), pair.get(0))))
        .isEmpty();
  }

  @Test
  void aPlanEntersTheAlgebraOnceAndLeavesItOnce() {
    String[] algebra = inRules("algebra", "rewrite", "estimate", "join", "tune");
    // Calcite lends them its bit sets and its names for the types of join, and nothing else.
    noClasses()
        .that()
        .resideInAnyPackage(algebra)
        .should()
        .dependOnClassesThat(
            resideInAPackage("org.apache.calcite..")
                .and(not(belongToAnyOf(ImmutableBitSet.class, JoinRelType.class))))
        .check(CLASSES);
    noClasses()
        .that()
        .resideInAnyPackage(inRules("translate"))
        .should()
        .callConstructorWhere(target(owner(assignableTo(RelNode.class))))
        .orShould()
        .dependOnClassesThat()
        .resideInAnyPackage("org.apache.calcite.rel.logical", "org.apache.calcite.tools")
        .check(CLASSES);
    noClasses()
        .that()
        .doNotHaveFullyQualifiedName("dev.sluice.rules.Planner")
        .and()
        .resideOutsideOfPackages(inRules("translate"))
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(inRules("translate"))
        .check(CLASSES);
    noClasses()
        .that()
        .resideOutsideOfPackages(algebra)
        .and()
        .resideOutsideOfPackages(
            "dev.sluice.rules", "dev.sluice.rules.translate", "dev.sluice.rules.physical")
        .should()
        .dependOnClassesThat()
        .areAssignableTo("dev.sluice.rules.algebra.Relation")
        .check(CLASSES);
  }

  private static String[] inRules(String... packages) {
    return Stream.of(packages).map(name -> "dev.sluice.rules." + name).toArray(String[]::new);
  }

  /** A nested class is known by its owner, so only the others count. */
  @Test
  void noClassNameOccursTwice() {
    assertThat(CLASSES)
        .filteredOn(each -> each.isTopLevelClass() && !each.getName().endsWith("package-info"))
        .extracting(JavaClass::getSimpleName)
        .isNotEmpty()
        .doesNotHaveDuplicates();
  }

  @Test
  void theRuntimeAndTheFormatsKnowNothingOfCalcite() {
    noClasses()
        .that()
        .resideInAnyPackage("dev.sluice.runtime..", "dev.sluice.formats..")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("org.apache.calcite..")
        .check(CLASSES);
  }

  @Test
  void onlyTheClusterUsesIgniteAndFlight() {
    noClasses()
        .that()
        .resideOutsideOfPackage("dev.sluice.cluster..")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("org.apache.ignite..", "org.apache.arrow.flight..")
        .check(CLASSES);
  }

  @Test
  void operatorsKnowNothingOfTheScheduler() {
    noClasses()
        .that()
        .resideInAPackage("dev.sluice.runtime.*..")
        .and()
        .resideOutsideOfPackages("..schedule..", "..simulate..")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("dev.sluice.runtime.schedule..")
        .check(CLASSES);
  }

  @Test
  void rawAddressesAreReadByOneClass() {
    noClasses()
        .that()
        .doNotHaveFullyQualifiedName("dev.sluice.runtime.memory.Memory")
        .should()
        .dependOnClassesThat()
        .haveFullyQualifiedName("sun.misc.Unsafe")
        .check(CLASSES);
  }

  @Test
  void everyPackageButTheApiSaysThatItIsInternal() throws IOException {
    Set<String> internal =
        CLASSES.stream()
            .map(JavaClass::getPackageName)
            .filter(name -> !name.matches("dev.sluice.(api|examples)|.*\\.generated"))
            .collect(Collectors.toSet());
    assertThat(internal).isNotEmpty();
    for (String name : internal) {
      Path info =
          MODULES.stream()
              .map(
                  module ->
                      module.resolve(
                          "src/main/java/" + name.replace('.', '/') + "/package-info.java"))
              .filter(Files::exists)
              .findFirst()
              .orElseThrow(() -> new AssertionError(name + " has no package-info.java"));
      assertThat(Files.readString(info)).as(name).containsIgnoringCase("internal");
    }
  }
}
