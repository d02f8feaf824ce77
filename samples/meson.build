samples = files()
