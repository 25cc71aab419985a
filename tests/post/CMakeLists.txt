fluctus_test(post fluctus_post)
