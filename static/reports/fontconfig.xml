<?xml version="1.0"?>
<!-- It names no font folder, so a PDF is set in the bundled fonts alone, the same on any machine.
     A machine's color emoji font would break PDF/A. -->
<fontconfig/>
