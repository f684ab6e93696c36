<?xml version="1.0" encoding="UTF-8"?>
<GeoModel version="1">
  <GeoEntity id="Vertex1" dimension="0" tolerance="0"/>
  <GeoEntity id="Vertex2" dimension="0" tolerance="0"/>
  <GeoEntity id="Edge1" dimension="1" tolerance="0">
    <BoundingEntity ref="Vertex1" orientation="-1">
      <MappingFunction type="point">
        <Point>0</Point>
      </MappingFunction>
    </BoundingEntity>
    <BoundingEntity ref="Vertex1" orientation="1">
      <MappingFunction type="point">
        <Point>6.283185307179586</Point>
      </MappingFunction>
    </BoundingEntity>
  </GeoEntity>
  <GeoEntity id="Edge2" dimension="1" tolerance="0">
    <BoundingEntity ref="Vertex1" orientation="-1">
      <MappingFunction type="point">
        <Point>0</Point>
      </MappingFunction>
    </BoundingEntity>
    <BoundingEntity ref="Vertex2" orientation="1">
      <MappingFunction type="point">
        <Point>2</Point>
      </MappingFunction>
    </BoundingEntity>
  </GeoEntity>
  <GeoEntity id="Edge3" dimension="1" tolerance="0">
    <BoundingEntity ref="Vertex2" orientation="-1">
      <MappingFunction type="point">
        <Point>0</Point>
      </MappingFunction>
    </BoundingEntity>
    <BoundingEntity ref="Vertex2" orientation="1">
      <MappingFunction type="point">
        <Point>6.283185307179586</Point>
      </MappingFunction>
    </BoundingEntity>
  </GeoEntity>
  <GeoEntity id="Face1" dimension="2" tolerance="0">
    <BoundingEntity ref="Edge1" orientation="1">
      <MappingFunction type="NURBS">
        <Knots degree="1">0 0 6.283185307179586 6.283185307179586</Knots>
        <ControlPoints>0 0  6.283185307179586 0</ControlPoints>
      </MappingFunction>
    </BoundingEntity>
    <BoundingEntity ref="Edge2" orientation="1">
      <MappingFunction type="NURBS">
        <Knots degree="1">0 0 2 2</Knots>
        <ControlPoints>6.283185307179586 0  6.283185307179586 2</ControlPoints>
      </MappingFunction>
    </BoundingEntity>
    <BoundingEntity ref="Edge3" orientation="-1">
      <MappingFunction type="NURBS">
        <Knots degree="1">0 0 6.283185307179586 6.283185307179586</Knots>
        <ControlPoints>0 2  6.283185307179586 2</ControlPoints>
      </MappingFunction>
    </BoundingEntity>
    <BoundingEntity ref="Edge2" orientation="-1">
      <MappingFunction type="NURBS">
        <Knots degree="1">0 0 2 2</Knots>
        <ControlPoints>0 0  0 2</ControlPoints>
      </MappingFunction>
    </BoundingEntity>
  </GeoEntity>
  <GeoEntity id="Face2" dimension="2" tolerance="0">
    <BoundingEntity ref="Edge1" orientation="1">
      <MappingFunction type="NURBS">
        <Knots degree="2">0 0 0 1.5707963267948966 1.5707963267948966 3.141592653589793 3.141592653589793 4.71238898038469 4.71238898038469 6.283185307179586 6.283185307179586 6.283185307179586</Knots>
        <ControlPoints>0 0  0 0.9999999999999998  -1 0.9999999999999998  -2 0.9999999999999998  -2 2.220446049250313e-16  -2 -0.9999999999999998  -1.0000000000000002 -1  -4.440892098500626e-16 -1.0000000000000002  0 -2.220446049250313e-16</ControlPoints>
        <Weights>1 0.7071067811865476 1 0.7071067811865476 1 0.7071067811865476 1 0.7071067811865476 1</Weights>
      </MappingFunction>
    </BoundingEntity>
  </GeoEntity>
  <GeoEntity id="Face3" dimension="2" tolerance="0">
    <BoundingEntity ref="Edge3" orientation="1">
      <MappingFunction type="NURBS">
        <Knots degree="2">0 0 0 1.5707963267948966 1.5707963267948966 3.141592653589793 3.141592653589793 4.71238898038469 4.71238898038469 6.283185307179586 6.283185307179586 6.283185307179586</Knots>
        <ControlPoints>0 0  0 0.9999999999999998  -1 0.9999999999999998  -2 0.9999999999999998  -2 2.220446049250313e-16  -2 -0.9999999999999998  -1.0000000000000002 -1  -4.440892098500626e-16 -1.0000000000000002  0 -2.220446049250313e-16</ControlPoints>
        <Weights>1 0.7071067811865476 1 0.7071067811865476 1 0.7071067811865476 1 0.7071067811865476 1</Weights>
      </MappingFunction>
    </BoundingEntity>
  </GeoEntity>
  <GeoEntity id="Volume1" dimension="3">
    <BoundingEntity ref="Face1" orientation="1">
      <MappingFunction type="NURBS">
        <Knots degree="2">0 0 0 1.5707963267948966 1.5707963267948966 3.141592653589793 3.141592653589793 4.71238898038469 4.71238898038469 6.283185307179586 6.283185307179586 6.283185307179586</Knots>
        <Knots degree="1">0 0 2 2</Knots>
        <ControlPoints>1 0 0  1 0 2  1 0.9999999999999998 0  1 0.9999999999999998 2  6.123233995736766e-17 1 0  6.123233995736766e-17 1 2  -0.9999999999999999 1 0  -0.9999999999999999 1 2  -1 1.2246467991473532e-16 0  -1 1.2246467991473532e-16 2  -1.0000000000000002 -0.9999999999999998 0  -1.0000000000000002 -0.9999999999999998 2  -1.8369701987210297e-16 -1 0  -1.8369701987210297e-16 -1 2  0.9999999999999996 -1.0000000000000002 0  0.9999999999999996 -1.0000000000000002 2  1 -2.4492935982947064e-16 0  1 -2.4492935982947064e-16 2</ControlPoints>
        <Weights>1 1 0.7071067811865476 0.7071067811865476 1 1 0.7071067811865476 0.7071067811865476 1 1 0.7071067811865476 0.7071067811865476 1 1 0.7071067811865476 0.7071067811865476 1 1</Weights>
      </MappingFunction>
    </BoundingEntity>
    <BoundingEntity ref="Face2" orientation="-1">
      <MappingFunction type="NURBS">
        <Knots degree="1">-2 -2 0 0</Knots>
        <Knots degree="1">-1.0000000000000002 -1.0000000000000002 1 1</Knots>
        <ControlPoints>-1 -1.0000000000000002 0  -1 0.9999999999999998 0  1 -1.0000000000000002 0  1 0.9999999999999998 0</ControlPoints>
      </MappingFunction>
    </BoundingEntity>
    <BoundingEntity ref="Face3" orientation="1">
      <MappingFunction type="NURBS">
        <Knots degree="1">-2 -2 0 0</Knots>
        <Knots degree="1">-1.0000000000000002 -1.0000000000000002 1 1</Knots>
        <ControlPoints>-1 -1.0000000000000002 2  -1 0.9999999999999998 2  1 -1.0000000000000002 2  1 0.9999999999999998 2</ControlPoints>
      </MappingFunction>
    </BoundingEntity>
  </GeoEntity>
</GeoModel>
