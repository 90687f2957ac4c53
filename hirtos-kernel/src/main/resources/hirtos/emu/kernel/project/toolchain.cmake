# Cross-compiles for a board. To choose another, configure a fresh folder with -DHIRTOS_BOARD=NAME.
set(HIRTOS_BOARD @BOARD@ CACHE STRING "The board to build for")
include("${CMAKE_CURRENT_LIST_DIR}/sdk/hirtos.cmake")
hirtos_toolchain()
