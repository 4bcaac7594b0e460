# Defines rhcert::rhcert, the whole library, and one target for each layer, such as rhcert::ball.
include(CMakeFindDependencyMacro)

list(PREPEND CMAKE_MODULE_PATH "${CMAKE_CURRENT_LIST_DIR}")
find_dependency(Arb)
list(POP_FRONT CMAKE_MODULE_PATH)
find_dependency(Threads)
find_dependency(BLAS)
find_dependency(Boost 1.74)
find_dependency(Eigen3 3.4 NO_MODULE)
find_dependency(fmt)
find_dependency(nlohmann_json)
find_dependency(tomlplusplus)

include("${CMAKE_CURRENT_LIST_DIR}/rhcertTargets.cmake")
