# For GitHub Actions. Set the repository variable HIRTOS_EMU_URL to where you keep hirtos-emu's release archive.
name: firmware
on: [push, pull_request]

jobs:
  test:
    runs-on: ubuntu-latest
    container: debian:12
    env:
      HIRTOS_EMU: /opt/hirtos-emu/hirtos-emu
      HIRTOS_EMU_URL: ${{ vars.HIRTOS_EMU_URL }}
    steps:
      - uses: actions/checkout@v4
      - name: Install the tools
        run: |
          apt-get update
          apt-get install -y curl make default-jre-headless @PACKAGES@
          mkdir /opt/hirtos-emu
          curl -fsSL "$HIRTOS_EMU_URL" | tar -xz --strip-components=1 -C /opt/hirtos-emu
      - name: Build and test
        run: make test
      - name: Look for races
        run: make explore
      - uses: actions/upload-artifact@v4
        if: always()
        with:
          name: results
          path: |
            build/app.elf
            build/junit.xml
