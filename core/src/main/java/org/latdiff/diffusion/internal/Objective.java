package org.latdiff.diffusion.internal;

/** The losses. */
public enum Objective {
  /** Score matching guided by the force at every time. */
  GUIDED,

  /** Algorithm 1 of arXiv:2510.26081: denoising, and c0 times a force term at t = 0. */
  DENOISING
}
