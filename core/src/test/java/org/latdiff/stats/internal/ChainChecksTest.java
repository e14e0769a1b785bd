package org.latdiff.stats.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.latdiff.stats.internal.Chains.autoregressive;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ChainChecksTest {
  private static List<double[]> chains(int count, double rho, int length) {
    return IntStream.range(0, count).mapToObj(seed -> autoregressive(rho, length, seed)).toList();
  }

  private static void relax(double[] chain, double height) {
    Arrays.setAll(chain, i -> chain[i] + height * Math.exp(-i / 10.0));
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 3, 8, 100})
  void chainsThatTakeTurnsAreCountedAndSeparated(int count) {
    List<double[]> chains = chains(count, 0.8, 400);
    List<double[]> mixed = List.of(Chains.interleaved(chains));
    Interleaving found = Interleaving.find(mixed).orElseThrow();
    assertThat(found.period()).isEqualTo(count);
    assertThat(found.separate(mixed)).containsExactlyElementsOf(chains);
  }

  @Test
  void twoQuantitiesThatTakeTurnsAreToldFromOverrelaxation() {
    List<double[]> quantities = chains(2, 0, 500);
    Arrays.setAll(quantities.get(0), i -> quantities.get(0)[i] + 10);
    assertThat(Interleaving.find(List.of(Chains.interleaved(quantities)))).isPresent();
    assertThat(Interleaving.find(chains(1, -0.9, 4000))).isEmpty();
    Arrays.setAll(quantities.get(1), i -> quantities.get(1)[i] - 10);
    assertThat(Interleaving.find(List.of(Chains.interleaved(quantities)))).isEmpty();
  }

  @Test
  void twoLargeValuesMakeNoPeriod() {
    List<double[]> chain = chains(1, 0, 1000);
    chain.get(0)[100] = 1000;
    chain.get(0)[117] = 1000;
    assertThat(Interleaving.find(chain)).isEmpty();
  }

  /** The start is 100 deviations high, so it sinks into the noise after 46 values. */
  @Test
  void theReplicaThatStartsColdIsNamed() {
    List<double[]> chains = chains(4, 0.7, 2000);
    assertThat(ColdStart.find(chains, 20)).isEmpty();
    relax(chains.get(2), 100);
    ColdStart start = ColdStart.find(chains, 20).orElseThrow();
    assertThat(start.replica()).isEqualTo(2);
    assertThat(start.length()).isBetween(23, 92);
  }

  @Test
  void aStartTooFaintForOneReplicaShowsInMany() {
    List<double[]> chains = chains(64, 0.7, 300);
    chains.forEach(chain -> relax(chain, 2));
    assertThat(ColdStart.find(chains, 20).orElseThrow().replica()).isEqualTo(-1);
  }

  @Test
  void eachReplicaMayEndInZerosOrStandStill() {
    List<double[]> chains = chains(2, 0.7, 1000);
    assertThat(Standstill.find(chains)).isEmpty();
    Arrays.fill(chains.get(0), 300, 350, 0.25);
    chains.forEach(chain -> Arrays.fill(chain, 980, 1000, 0));
    assertThat(Standstill.find(chains))
        .containsExactly(
            new Standstill(0, 300, 350, 0.25),
            new Standstill(0, 980, 1000, 0),
            new Standstill(1, 980, 1000, 0));
  }

  @Test
  void aChargeMayRestOnZeroButNotForAWholeReplica() {
    List<double[]> charges = chains(4, 0.8, 1000);
    charges.forEach(chain -> Arrays.setAll(chain, i -> (double) Math.round(chain[i])));
    assertThat(Standstill.find(charges)).isEmpty();
    Arrays.fill(charges.get(3), 0);
    assertThat(Standstill.find(charges)).containsExactly(new Standstill(3, 0, 1000, 0));
  }
}
