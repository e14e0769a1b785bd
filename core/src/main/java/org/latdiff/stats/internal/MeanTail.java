package org.latdiff.stats.internal;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import org.latdiff.stats.Estimate;

/**
 * Whether a few rare samples decide a weighted mean. A sample that has not met the largest of them
 * then gives a mean and an error that are both too small.
 *
 * <p>It reads its samples once for their moments, and again for the tail if {@link #isSuspect}.
 */
public final class MeanTail {
  /**
   * What is known of a tail beforehand. In a few hundred samples the fourth power of a Gaussian
   * looks as heavy as a power law that has lost its largest values, so the data alone cannot settle
   * it.
   */
  public enum Prior {
    /** All its moments exist, or its weights have a test of their own. */
    LIGHT,
    /** It could be anything. */
    UNKNOWN,
    /** It has a pole, and the question is only whether that is near enough to matter. */
    POLE
  }

  /** A tail matters only if the variance rests on fewer independent samples than this. */
  private static final double FEW_BEHIND_VARIANCE = 30;

  /** A count below this falls three of its own errors short in up to 9% of samples. */
  private static final double FEW_EVENTS = 4;

  /**
   * The share of samples in the lowest tenth of the way up to their mean, above which they pile up
   * as a high power of something ordinary does. It is 0.54 for the fourth power of a Gaussian, and
   * 0.24 for a power law.
   */
  private static final double PILED_UP = 0.45;

  /** Only samples that are skewed by more than this are searched for the flank of a power law. */
  private static final double LOPSIDED = 3;

  /** The share at the bottom, as above, that a power law keeps to until it meets a large value. */
  private static final double SPREAD_OUT = 0.33;

  private static final int MOST_LEVELS = 16;

  private final double mean;
  private final double correlated;
  private final Prior prior;
  private final ParetoTail tail;
  private final ParetoTail flank;
  private final Map<Double, Integer> levels = new HashMap<>();
  private int count;
  private int atBottom;
  private double least;
  private double most;
  private double squares;
  private double cubes;
  private double fourths;

  /** For samples with this weighted mean, of which {@code correlated} in a row are worth one. */
  public MeanTail(int samples, double mean, double correlated, Prior prior) {
    this.mean = mean;
    this.correlated = correlated;
    this.prior = prior;
    this.tail = new ParetoTail(samples);
    this.flank = new ParetoTail(samples, (int) Math.min(samples / 2.0, 12 * Math.sqrt(samples)));
  }

  /** Takes a sample of the first reading. */
  public void addMoments(double value, double weight) {
    double deviation = weight * (value - mean);
    double square = deviation * deviation;
    count++;
    least = Math.min(least, deviation);
    most = Math.max(most, deviation);
    squares += square;
    cubes += square * deviation;
    fourths += square * square;
    if (isDiscrete()) {
      levels.merge(value + 0.0, 1, Integer::sum);
    }
  }

  /** Values that lie on a few levels have no tail to fit. */
  private boolean isDiscrete() {
    return levels.size() <= MOST_LEVELS;
  }

  /** Whether the tail is worth a second reading. */
  public boolean isSuspect() {
    return restsOnFewer(FEW_BEHIND_VARIANCE) || isLopsided();
  }

  private boolean restsOnFewer(double samples) {
    return !isDiscrete() && squares * squares < samples * correlated * fourths;
  }

  private boolean isLopsided() {
    return prior == Prior.UNKNOWN
        && restsOnFewer(2 * FEW_BEHIND_VARIANCE)
        && Math.abs(cubes) * Math.sqrt(count / squares) > LOPSIDED * squares;
  }

  /** Takes a sample of the second reading. Only the side to which they are skewed counts. */
  public void addToTail(double value, double weight) {
    double deviation = Math.signum(cubes) * weight * (value - mean);
    double bottom = cubes > 0 ? least : -most;
    atBottom += deviation < 0.9 * bottom ? 1 : 0;
    if (deviation > bottom && isLopsided()) {
      flank.add(StrictMath.log(deviation - bottom));
    }
    if (deviation > 0) {
      tail.add(StrictMath.log(deviation));
    }
  }

  /** Reads a series that is at hand, in which a deviation from the mean has its weight already. */
  public static MeanTail of(List<double[]> replicas, Estimate estimate) {
    int count = replicas.stream().mapToInt(replica -> replica.length).sum();
    MeanTail tail =
        new MeanTail(count, estimate.value(), 2 * estimate.tauInt().orElse(0.5), Prior.UNKNOWN);
    replicas.forEach(replica -> Arrays.stream(replica).forEach(x -> tail.addMoments(x, 1)));
    if (tail.isSuspect()) {
      replicas.forEach(replica -> Arrays.stream(replica).forEach(x -> tail.addToTail(x, 1)));
    }
    return tail;
  }

  /**
   * The Pareto shape k̂, if it is too large. Above ½ there is no variance, and above ⅓ no skewness.
   */
  public OptionalDouble heavyShape() {
    OptionalDouble shape =
        restsOnFewer(FEW_BEHIND_VARIANCE) ? shapeOfTail() : OptionalDouble.empty();
    return shape.isPresent() ? shape : shapeOfFlank();
  }

  /**
   * The samples that mislead are those whose largest values happen to be small. A power law still
   * shows in their upper half, whose many values fix k̂ far better.
   */
  private OptionalDouble shapeOfFlank() {
    double limit = 1.0 / 3 + 2.5 * Math.sqrt(correlated / flank.length());
    return isLopsided() && atBottom < SPREAD_OUT * count
        ? flank.shape().stream().filter(shape -> shape > limit).findAny()
        : OptionalDouble.empty();
  }

  private OptionalDouble shapeOfTail() {
    double noise = Math.sqrt(correlated / tail.length());
    double limit =
        switch (prior == Prior.UNKNOWN && atBottom > PILED_UP * count ? Prior.LIGHT : prior) {
          case LIGHT -> Math.max(0.7, 0.5 + 3 * noise);
          case UNKNOWN -> 0.5 + noise;
          case POLE -> 1.0 / 3;
        };
    return tail.shape().stream().filter(shape -> shape > limit).findAny();
  }

  /** How many samples differ from the usual value, if some do and they are too few for an error. */
  public OptionalInt rareEvents() {
    int events = count - levels.values().stream().mapToInt(n -> n).max().orElse(0);
    return isDiscrete() && events > 0 && events < Math.min(count / 5.0, FEW_EVENTS * correlated)
        ? OptionalInt.of(events)
        : OptionalInt.empty();
  }
}
