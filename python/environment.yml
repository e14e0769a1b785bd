# The tools and libraries of python/check. The package itself needs only numpy.
channels:
  - conda-forge
dependencies:
  - python=3.11
  - black=26.5.1
  - flake8=7.3.0
  - matplotlib-base=3.10.9
  - mypy=2.3.0
  - numpy=2.4.6
  - pandas=3.0.6
  - pip=26.2.1
  - pyerrors=2.16.0
  - pytest=9.1.1
  - python-build=1.6.1
  - setuptools=84.0.0
  - wheel=0.48.0
