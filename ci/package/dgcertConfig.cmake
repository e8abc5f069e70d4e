include(${CMAKE_CURRENT_LIST_DIR}/dgcertTargets.cmake)
include(${CMAKE_CURRENT_LIST_DIR}/dgcertCheck.cmake)
