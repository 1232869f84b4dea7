def main():
    first()
    second()
