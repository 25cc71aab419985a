fluctus_module(report PUBLIC fluctus_post)
