package org.latdiff.bench;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import org.latdiff.kernel.internal.Kernels;
import org.latdiff.util.internal.Text;

/** Runs the named sections, or all of them. Every figure is a ratio within this one run. */
public final class Bench {
  private Bench() {}

  /** The flags of this JVM pass on to JMH's forks. */
  public static void main(String[] args) throws Exception {
    Map<String, Callable<String>> sections = new LinkedHashMap<>();
    sections.put("kernel", PeakShare::report);
    sections.put("threads", Scaling::threads);
    sections.put("fast", Scaling::fast);
    sections.put("volume", Scaling::volume);
    sections.put("ranges", Ranges::report);
    sections.put("links", StapleSpeed::report);
    sections.put("ensembles", HealthyEnsembles::report);
    sections.put("hard", HardCases::report);
    sections.put("mass", Estimators::mass);
    sections.put("magnetization", Estimators::magnetization);
    sections.put("correlators", Estimators::correlators);
    sections.put("phases", Estimators::phases);
    sections.put("asymmetries", Asymmetries::report);
    sections.put("heisenberg", SpinRates::heisenberg);
    sections.put("xy", SpinRates::xy);
    sections.put("multihit", Multihit::report);
    sections.put("curves", Curves::report);
    sections.put("paper", Peers::paperMethod);
    sections.put("unet", Peers::unetUpdate);
    sections.put("peer", Peers::other);
    sections.put("start", Processes::start);
    sections.put("heap", Processes::heap);
    sections.put("merge", Processes::merge);
    sections.put("spark", Processes::spark);
    sections.put("formula", FormulaSpeed::report);
    sections.put("fermions", FermionChains::report);
    sections.put("references", Phi4References::report);
    sections.put("histories", HealthyHistories::report);
    sections.put("fits", FitCoverage::report);
    for (String name : args) {
      if (!sections.containsKey(name)) {
        System.err.println(Text.unknown("section", name, sections.keySet()));
        System.exit(2);
      }
    }
    System.out.println("Java " + Runtime.version().feature() + ", " + Kernels.KERNEL.description());
    for (Map.Entry<String, Callable<String>> section : sections.entrySet()) {
      if (args.length == 0 || List.of(args).contains(section.getKey())) {
        System.out.println("\n" + section.getKey() + "\n" + section.getValue().call());
      }
    }
  }
}
