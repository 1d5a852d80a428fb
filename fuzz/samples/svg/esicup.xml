<nesting><name>Sample</name><problem>
<boards><piece id="board" quantity="1"><component idPolygon="b" type="0"/></piece></boards>
<lot><piece id="a" quantity="2"><orientation><enumeration angle="180"/></orientation><component idPolygon="t" type="0" xOffset="1" yOffset="0"/></piece></lot></problem>
<polygons><polygon id="b"><lines><segment x0="0" y0="0"/><segment x0="90" y0="0"/><segment x0="90" y0="20"/><segment x0="0" y0="20"/></lines></polygon>
<polygon id="t"><lines><segment x0="0" y0="0"/><segment x0="5" y0="0"/><segment x0="2" y0="4"/></lines></polygon></polygons></nesting>
