fluctus_module(instances KERNELS PUBLIC fluctus_schemes)
fluctus_debug_kernels_apart(fluctus_instances)

# register_equations(FOLDER NAME TYPE) compiles every scheme for the type in physics/FOLDER/NAME.hpp, as
# flow.equations = NAME.
macro(register_equations folder name type)
  string(MAKE_C_IDENTIFIER ${type} id)
  set(header physics/${folder}/${name}.hpp)
  set(equations ${type})
  foreach(part level_equations rd/default_scheme rd/published_scheme edge/edge_scheme)
    cmake_path(GET part FILENAME factory)
    if(part STREQUAL level_equations)
      set(instance "std::unique_ptr<Discretisation> make_discretisation<${type}, KernelReal>(const LevelPlan&)")
    else()
      set(instance "std::unique_ptr<Scheme> make_${factory}<${type}, KernelReal>(const ${type}&, const LevelPlan&)")
    endif()
    configure_file(instance.cpp.in ${id}_${factory}.cpp @ONLY)
    target_sources(fluctus_instances PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/${id}_${factory}.cpp)
  endforeach()
  set_source_files_properties(${CMAKE_CURRENT_BINARY_DIR}/${id}_default_scheme.cpp
    PROPERTIES COMPILE_OPTIONS $<$<CONFIG:Release>:-O3>)
  string(APPEND includes "#include \"${header}\"\n")
  string(APPEND entries "equation_set<${type}>(\"${name}\"), ")
endmacro()

# The schemes of a gas also run on traced numbers. Each operation is a call there, so optimising gains little.
macro(register_traced name type)
  set(header physics/${name}/${name}.hpp)
  set(equations ${type})
  string(MAKE_C_IDENTIFIER ${type} id)
  configure_file(traced.cpp.in ${id}_traced.cpp @ONLY)
  target_sources(fluctus_instances PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/${id}_traced.cpp)
  set_source_files_properties(${CMAKE_CURRENT_BINARY_DIR}/${id}_traced.cpp
    PROPERTIES COMPILE_OPTIONS "$<$<CONFIG:Release>:-O1;-fno-peel-loops>")
endmacro()

register_equations(euler euler Euler<2>)
register_equations(euler euler Euler<3>)
register_traced(euler Euler<2>)
register_traced(euler Euler<3>)
register_equations(model advection Advection)
register_equations(model burgers Burgers)
register_equations(model cauchy_riemann CauchyRiemann)

configure_file(registered.hpp.in generated/registered.hpp @ONLY)
target_include_directories(fluctus_instances PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/generated)
