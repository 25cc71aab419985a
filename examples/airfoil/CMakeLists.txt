cmake_minimum_required(VERSION 3.25)
project(Airfoil LANGUAGES CXX)

find_package(Fluctus 0.1 REQUIRED)
add_executable(airfoil airfoil.cpp)
target_link_libraries(airfoil PRIVATE Fluctus::fluctus)
