from piledriving.cli import main

main()
