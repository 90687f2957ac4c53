<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>hirtos.emu</groupId>
    <artifactId>hirtos-emu-parent</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>samples</artifactId>
  <description>Sample firmware: its sources and its built images</description>

  <build>
    <resources>
      <resource>
        <directory>src/main/resources</directory>
      </resource>
      <!-- The notices of what the images link travel with the images. -->
      <resource>
        <directory>licenses</directory>
        <targetPath>hirtos/emu/samples/licenses</targetPath>
      </resource>
      <!-- The debugger lists the sources. -->
      <resource>
        <directory>firmware</directory>
        <targetPath>hirtos/emu/samples/firmware</targetPath>
        <includes>
          <include>**/*.c</include>
          <include>**/*.h</include>
          <include>**/*.S</include>
        </includes>
      </resource>
    </resources>
  </build>
</project>
