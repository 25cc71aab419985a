fluctus_test(driver fluctus_driver)
