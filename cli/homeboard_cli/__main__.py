from homeboard_cli.main import main

main()
