find_package(Python 3.11 REQUIRED COMPONENTS Interpreter Development.Module
  ${SKBUILD_SABI_COMPONENT})
execute_process(COMMAND ${Python_EXECUTABLE} -m nanobind --cmake_dir
  OUTPUT_VARIABLE nanobind_ROOT OUTPUT_STRIP_TRAILING_WHITESPACE)
# Asked for 2.12, nanobind 3 would refuse.
find_package(nanobind CONFIG REQUIRED)
if(nanobind_VERSION VERSION_LESS 2.12)
  message(FATAL_ERROR "nanobind 2.12 or later is needed, but ${nanobind_DIR} has ${nanobind_VERSION}")
endif()

# The whole package is put together here, so the tests import it with PYTHONPATH=<build>/python.
set(package ${CMAKE_CURRENT_BINARY_DIR}/ising_holes)
file(MAKE_DIRECTORY ${package})
file(GLOB sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}/ising_holes
  ising_holes/*.py ising_holes/py.typed)
file(GLOB old_links ${package}/*.py)
file(REMOVE ${package}/py.typed ${old_links})
foreach(source IN LISTS sources)
  file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR}/ising_holes/${source} ${package}/${source} SYMBOLIC)
endforeach()

nanobind_add_module(_core STABLE_ABI NB_SUPPRESS_WARNINGS NB_DOMAIN ising_holes
  binding/arguments.cpp
  binding/chain.cpp
  binding/exact.cpp
  binding/figures.cpp
  binding/module.cpp
  binding/study.cpp
  binding/tables.cpp)
# The files are compiled as one, since nanobind's headers cost more than any of them.
set_target_properties(_core PROPERTIES LIBRARY_OUTPUT_DIRECTORY ${package} UNITY_BUILD ON)
target_link_libraries(_core PRIVATE ising_holes::cli ising_holes::api fmt::fmt OpenMP::OpenMP_CXX)
# Only the module's entry is exported, so that its libraries cannot clash with another module's.
target_link_options(_core PRIVATE $<$<PLATFORM_ID:Linux>:LINKER:--exclude-libs,ALL>)
ising_holes_compile_options(_core)
if(TARGET nanobind-static)
  set_target_properties(nanobind-static PROPERTIES EXPORT_COMPILE_COMMANDS OFF)  # Not ours to lint.
endif()

nanobind_add_stub(ising_holes_python MODULE _core PYTHON_PATH ${package}
  OUTPUT ${package}/_core.pyi DEPENDS _core)

if(SKBUILD)
  set_target_properties(_core PROPERTIES INSTALL_RPATH_USE_LINK_PATH ON)
  install(TARGETS _core DESTINATION ising_holes COMPONENT python)
  install(FILES ${package}/_core.pyi DESTINATION ising_holes COMPONENT python)
endif()

if(ISING_HOLES_TESTS)
  function(python_test name)
    add_test(NAME python.${name} COMMAND ${Python_EXECUTABLE} -m ${ARGN}
      WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
    set(environment PYTHONPATH=${CMAKE_CURRENT_BINARY_DIR} MPLBACKEND=agg
      ISING_HOLES_PROGRAM=$<TARGET_FILE:ising-holes>)
    set_tests_properties(python.${name} PROPERTIES ENVIRONMENT "${environment}")
  endfunction()

  python_test(ruff-check ruff check --no-cache python bench examples packaging)
  python_test(ruff-format ruff format --no-cache --check python bench examples packaging)
  python_test(mypy mypy --cache-dir ${CMAKE_CURRENT_BINARY_DIR}/mypy --package ising_holes)
  python_test(pytest pytest -p no:cacheprovider python/tests)
  set_tests_properties(python.pytest PROPERTIES COST 100)  # It is the longest, so it starts first.
endif()
