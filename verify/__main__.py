from verify.commands.cli import main

raise SystemExit(main())
