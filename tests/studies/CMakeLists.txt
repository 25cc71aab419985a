fluctus_test(studies fluctus_studies)
