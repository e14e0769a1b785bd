package org.latdiff.kernel.internal;

import com.sun.management.HotSpotDiagnosticMXBean;
import java.lang.management.ManagementFactory;

/** What the running virtual machine can compile. */
final class Jvm {
  /** Without the instruction, {@code Math.fma} is emulated through BigDecimal. */
  static final boolean HAS_FMA = option("UseFMA").equals("true");

  private Jvm() {}

  static float fma(float a, float b, float c) {
    return HAS_FMA ? Math.fma(a, b, c) : a * b + c;
  }

  static double fma(double a, double b, double c) {
    return HAS_FMA ? Math.fma(a, b, c) : a * b + c;
  }

  static boolean hasVectorModule() {
    return ModuleLayer.boot().findModule("jdk.incubator.vector").isPresent();
  }

  /** Only the top tier turns the Vector API into instructions. */
  static boolean hasOptimisingCompiler() {
    return option("UseCompiler").equals("true")
        && !option("CompilationMode").equals("quick-only")
        && (option("TieredCompilation").equals("false") || option("TieredStopAtLevel").equals("4"));
  }

  /** Graal takes the place of C2, and may leave vectors as objects. */
  static boolean compilesWithGraal() {
    return option("UseJVMCICompiler").equals("true");
  }

  /** The value of a HotSpot flag, or nothing on a machine that lacks it. */
  private static String option(String name) {
    try {
      HotSpotDiagnosticMXBean hotSpot =
          ManagementFactory.getPlatformMXBean(HotSpotDiagnosticMXBean.class);
      return hotSpot == null ? "" : hotSpot.getVMOption(name).getValue();
    } catch (IllegalArgumentException | NoClassDefFoundError notHotSpot) {
      return "";
    }
  }
}
