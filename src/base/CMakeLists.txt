fluctus_module(base PUBLIC fmt::fmt)
