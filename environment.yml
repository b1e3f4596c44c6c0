# All that the program, its tests and the Python package need, from conda-forge and without root.
#
#   conda env create --file environment.yml && conda activate ising-holes
name: ising-holes
channels:
  - conda-forge
  - nodefaults
dependencies:
  # The program.
  - c-compiler
  - cxx-compiler
  - cmake >=3.25
  - make
  - ninja
  - cli11
  - eigen
  - fmt
  - gnuplot
  - hdf5
  - libboost-devel
  - libhwy
  - libiconv
  - nlohmann_json
  - tomlplusplus
  - zlib
  # The Python package.
  - python >=3.11
  - pip
  - nanobind >=2.12
  - scikit-build-core >=1.0
  - matplotlib-base
  - numpy
  - pandas
  - tqdm
  # The tests.
  - gmock
  - gtest
  - rapidcheck
  - h5py
  - ipython
  - pytest
  - rsync
  - threadpoolctl
  - unzip
  - zip
