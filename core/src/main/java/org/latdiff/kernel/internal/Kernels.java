package org.latdiff.kernel.internal;

/** Chooses the kernel once, so that the compiler sees a constant. */
public final class Kernels {
  /** The vector kernel where it can run at speed, and otherwise its scalar twin. */
  public static final Kernel KERNEL = choose();

  /** The same choice for Markov chains. */
  public static final ChainKernel CHAIN_KERNEL = KERNEL.chains();

  private Kernels() {}

  /** Whether {@link #KERNEL} is the vector kernel. */
  public static boolean isVectorised() {
    return !(KERNEL instanceof ScalarKernel);
  }

  private static Kernel choose() {
    if (Boolean.getBoolean("latdiff.scalar")) {
      return new ScalarKernel("-Dlatdiff.scalar=true asks for it");
    }
    if (!Jvm.hasVectorModule()) {
      return new ScalarKernel("start Java with --add-modules jdk.incubator.vector for vectors");
    }
    if (Jvm.compilesWithGraal()) {
      return new ScalarKernel(
          "vectors need HotSpot's C2 compiler, and this Java compiles with Graal; start it with"
              + " -XX:-UseJVMCICompiler");
    }
    if (!Jvm.hasOptimisingCompiler()) {
      return new ScalarKernel("vectors need HotSpot's C2 compiler, which is off");
    }
    if (!Jvm.HAS_FMA) {
      return new ScalarKernel("the processor has no fused multiply-add");
    }
    try {
      // By name, since that class can only be linked when the incubator module is present.
      return (Kernel)
          Class.forName(Kernels.class.getPackageName() + ".VectorKernel")
              .getDeclaredMethod("ifWideEnough")
              .invoke(null);
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("this build lacks its vector kernel; build it again", e);
    }
  }
}
