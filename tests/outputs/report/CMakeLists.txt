fluctus_test(report fluctus_report nlohmann_json::nlohmann_json)
