package org.latdiff.diffusion;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.latdiff.Checks;
import org.latdiff.ensemble.Ensemble;
import org.latdiff.io.ModelFiles;
import org.latdiff.mcmc.Hmc;
import org.latdiff.theory.Theory;
import org.latdiff.theory.Toy;

/** log q of given fields, by the flow run forwards. */
class DensityTest {
  private static Model stored(String name) {
    return ModelFiles.read(Path.of("src/test/resources/formats/1", name + ".safetensors"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"phi4", "mlp", "unet", "u1-shaped", "u1-plain", "u1-unet"})
  void itIsThatWithWhichAFieldWasDrawn(String name) {
    Sampler sampler = Sampler.of(stored(name)).steps(96);
    Ensemble drawn = sampler.draw(5, 1);
    double[] logQ = sampler.logQ(IntStream.range(0, 5).mapToObj(drawn::field).toList());
    for (int i = 0; i < 5; i++) {
      assertThat(logQ[i]).isCloseTo(drawn.logQ(i), within(1e-3));
    }
  }

  @Test
  void itIntegratesToOneHoweverPoorTheModel() {
    Theory toy = Toy.of(-1, 0.4);
    Model model = Trainer.of(toy).updates(30).fit(Hmc.of(toy).generate(512, 1), 1);
    double h = 0.25;
    List<double[]> points = IntStream.range(-400, 400).mapToObj(n -> new double[] {n * h}).toList();
    assertThat(h * Arrays.stream(Sampler.of(model).logQ(points)).map(Math::exp).sum())
        .isCloseTo(1, within(2e-3));
  }

  @Test
  void aFieldOfAnotherSizeIsRefused() {
    Checks.assertRefused(
        () -> Sampler.of(stored("phi4")).logQ(List.<double[]>of(new double[3])), "finite numbers");
  }
}
