fluctus_test(outputs fluctus_outputs)
