fluctus_test(library Fluctus::fluctus)
