cmake_minimum_required(VERSION 3.20)
set(CMAKE_TOOLCHAIN_FILE "${CMAKE_CURRENT_SOURCE_DIR}/toolchain.cmake" CACHE FILEPATH "The cross toolchain")
project(app C CXX ASM)

file(GLOB sources CONFIGURE_DEPENDS src/*.c src/*.cpp src/*.S)
add_executable(app ${sources})
target_include_directories(app PRIVATE src)
target_compile_options(app PRIVATE -Wall -Wextra)
# The SDK is configured by the target's definitions, as in target_compile_definitions(app PRIVATE HIRTOS_TICK_US=500).
# After PARTS, any of: @PARTS@
hirtos_firmware(app CORES 1 PARTS)

find_program(HIRTOS_EMU NAMES $ENV{HIRTOS_EMU} hirtos-emu hirtos-emu.cmd)
if(NOT HIRTOS_EMU AND EXISTS "${CMAKE_CURRENT_SOURCE_DIR}/.emulator")
    file(STRINGS .emulator HIRTOS_EMU ENCODING UTF-8)
endif()

# The scripts load ../build/app.elf. Each is tested as a copy that loads this build's image, wherever that is.
enable_testing()
file(GLOB scripts CONFIGURE_DEPENDS tests/*.emu)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${scripts})
foreach(script IN LISTS scripts)
    cmake_path(GET script STEM name)
    file(READ "${script}" text)
    string(REPLACE "../build/" "" text "${text}")
    file(WRITE "${CMAKE_CURRENT_BINARY_DIR}/${name}.script" "${text}")
    add_test(NAME "${name}" COMMAND "${HIRTOS_EMU}" test "${name}.script")
endforeach()
