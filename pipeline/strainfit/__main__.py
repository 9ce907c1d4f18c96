from strainfit.cli.main import main

main()
