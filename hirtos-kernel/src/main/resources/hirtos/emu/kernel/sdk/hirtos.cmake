# For a toolchain file, which sets HIRTOS_BOARD, includes this and calls hirtos_toolchain().
# A project then calls hirtos_firmware(TARGET [CORES N] [PARTS NAME...]) for each executable.

cmake_policy(VERSION 3.20)
set(HIRTOS_SDK "${CMAKE_CURRENT_LIST_DIR}")

# Each KEY of sdk.properties becomes the list hirtos.KEY.
function(hirtos_read_properties)
    file(READ "${HIRTOS_SDK}/sdk.properties" text)
    string(REGEX REPLACE "#[^\n]*|\\\\\r?\n" "" text "${text}")
    string(REGEX MATCHALL "[^\r\n]+" lines "${text}")
    foreach(line IN LISTS lines)
        string(REGEX MATCHALL "[^ ]+" words "${line}")
        list(POP_FRONT words key equals)
        set(hirtos.${key} "${words}" PARENT_SCOPE)
    endforeach()
endfunction()

hirtos_read_properties()
if(NOT HIRTOS_BOARD IN_LIST hirtos.boards)
    message(FATAL_ERROR "The SDK has no board '${HIRTOS_BOARD}'; choose from ${hirtos.boards}")
endif()
set(HIRTOS_PROCESSOR ${hirtos.${HIRTOS_BOARD}.processor})

macro(hirtos_toolchain)
    set(CMAKE_SYSTEM_NAME Generic)
    set(CMAKE_SYSTEM_PROCESSOR ${HIRTOS_PROCESSOR})
    set(CMAKE_TRY_COMPILE_TARGET_TYPE STATIC_LIBRARY)
    set(CMAKE_TRY_COMPILE_PLATFORM_VARIABLES HIRTOS_BOARD HIRTOS_GCC)

    find_program(HIRTOS_GCC NAMES ${hirtos.${HIRTOS_PROCESSOR}.compilers})
    if(NOT HIRTOS_GCC)
        list(JOIN hirtos.${HIRTOS_PROCESSOR}.packages " " hirtos_packages)
        message(FATAL_ERROR "No cross compiler is on the PATH; apt install ${hirtos_packages}")
    endif()

    string(JOIN " " hirtos_flags ${hirtos.${HIRTOS_PROCESSOR}.options} --specs=picolibc.specs ${hirtos.compile.options})
    # C++ goes through gcc too, since there is no C++ library to link.
    foreach(hirtos_language C CXX ASM)
        set(CMAKE_${hirtos_language}_COMPILER "${HIRTOS_GCC}")
        set(CMAKE_${hirtos_language}_FLAGS_INIT "${hirtos_flags}")
    endforeach()
endmacro()

function(hirtos_firmware target)
    cmake_parse_arguments(PARSE_ARGV 1 given "" CORES PARTS)
    if(NOT given_CORES)
        set(given_CORES 1)
    endif()

    # A part that has no header of its own completes the compiler, and is always there.
    set(wanted ${given_PARTS})
    foreach(part IN LISTS hirtos.parts)
        if(NOT DEFINED hirtos.${part}.headers)
            list(APPEND wanted ${part})
        endif()
    endforeach()
    set(sources runtime/note.S ${hirtos.${HIRTOS_PROCESSOR}.sources} ${hirtos.sources})
    set(includes include boards/${HIRTOS_BOARD})
    while(wanted)
        list(POP_FRONT wanted part)
        if(NOT part IN_LIST hirtos.parts)
            message(FATAL_ERROR "The SDK has no part '${part}'; choose from ${hirtos.parts}")
        endif()
        list(APPEND wanted ${hirtos.${part}.needs})
        list(APPEND sources ${hirtos.${part}.sources})
        list(APPEND includes ${part}/include)
    endwhile()
    list(TRANSFORM sources PREPEND "${HIRTOS_SDK}/")
    list(TRANSFORM includes PREPEND "${HIRTOS_SDK}/")

    # The SDK shares the target's definitions and headers, but not its warnings or its language standard.
    set(specs "--specs=${HIRTOS_SDK}/runtime/hirtos.specs")
    # Reports tell the SDK's lines from the application's by this name.
    set(alias "-fdebug-prefix-map=${HIRTOS_SDK}/=hirtos-sdk/")
    add_library(${target}-sdk OBJECT ${sources})
    target_compile_definitions(${target}-sdk PRIVATE HIRTOS_CORES=${given_CORES}
        $<TARGET_PROPERTY:${target},COMPILE_DEFINITIONS>)
    target_include_directories(${target}-sdk PRIVATE $<TARGET_PROPERTY:${target},INCLUDE_DIRECTORIES>)
    target_compile_options(${target}-sdk PRIVATE -O2 -Wall -Wextra "${alias}")
    set_target_properties(${target}-sdk PROPERTIES C_STANDARD 11 C_EXTENSIONS ON)

    set(script "${HIRTOS_SDK}/boards/${HIRTOS_BOARD}/memory.ld")
    target_sources(${target} PRIVATE $<TARGET_OBJECTS:${target}-sdk>)
    target_include_directories(${target} PRIVATE ${includes})
    target_compile_options(${target} PRIVATE "${specs}" "${alias}")
    target_link_options(${target} PRIVATE "${specs}" ${hirtos.link.options} "-L${HIRTOS_SDK}/runtime" "-T${script}")
    set_target_properties(${target} PROPERTIES SUFFIX .elf LINK_DEPENDS "${script}")
endfunction()
