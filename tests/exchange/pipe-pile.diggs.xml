<?xml version="1.0" encoding="UTF-8"?>
<!-- A made-up pile, as another program might write it. It has only the elements that are read. -->
<d:Diggs xmlns:d="http://diggsml.org/schemas/3" xmlns="http://diggsml.org/schemas/3"
  xmlns:gml="http://www.opengis.net/gml/3.2" xmlns:glr="http://www.opengis.net/gml/3.3/lr"
  xmlns:xlink="http://www.w3.org/1999/xlink" gml:id="sample">
 <samplingFeature><Sounding gml:id="hole"><linearReferencing>
  <LinearSpatialReferenceSystem gml:id="depths"><glr:lrm>
   <glr:LinearReferencingMethod gml:id="feet"><glr:units>ft</glr:units></glr:LinearReferencingMethod>
  </glr:lrm></LinearSpatialReferenceSystem>
 </linearReferencing></Sounding></samplingFeature>
 <samplingFeature><SteelPipePile gml:id="pile">
  <gml:name codeSpace="Heat number">H-204</gml:name>
  <gml:name>B4</gml:name>
  <groundSurfaceElevation uom="ft">812</groundSurfaceElevation>
  <cutoffElevation uom="ft">810</cutoffElevation>
  <totalPileLength uom="ft">40</totalPileLength>
  <finalTipElevation uom="ft">778.5</finalTipElevation>
  <taperInterval><Taper><widthAtTop uom="in">16</widthAtTop></Taper></taperInterval>
  <wallThickness uom="in">0.375</wallThickness>
 </SteelPipePile></samplingFeature>
 <constructionActivity><PileDrivingActivity gml:id="drive">
  <samplingFeatureRef xlink:href="#pile"/>
  <activityDateTime><TimeInterval gml:id="when">
   <start>2021-06-03T23:10:00-05:00</start><end>2021-06-03T23:40:00-05:00</end>
  </TimeInterval></activityDateTime>
  <hammer><PileDriveHammer gml:id="hammer">
   <make>Sample</make><modelNumber>D30</modelNumber><hammerType>diesel</hammerType>
   <ramRatedEnergyMax uom="1000 lbf.ft">70</ramRatedEnergyMax>
   <ramWeight uom="klbf">6.6</ramWeight>
  </PileDriveHammer></hammer>
  <lastBlowsData><LastBlowsData>
   <lastBlowsDistance uom="in">1.5</lastBlowsDistance><blowCount>10</blowCount>
   <averageStrokeLength uom="ft">8</averageStrokeLength>
  </LastBlowsData></lastBlowsData>
  <pileDrivingRecord><PileDrivingRecord gml:id="counted">
   <pileTipLocation><MultiPointLocation gml:id="tips" srsName="#depths" srsDimension="1">
    <gml:posList>31 32 33 33.5</gml:posList>
   </MultiPointLocation></pileTipLocation>
   <pileDrivingRecordResults><ResultSet><parameters><PropertyParameters gml:id="columns"><properties>
    <Property index="2" gml:id="b"><propertyClass codeSpace="pil_properties.xml#pen_increment">Increment</propertyClass><uom>ft</uom></Property>
    <Property index="1" gml:id="a"><propertyClass codeSpace="pil_properties.xml">Blow Count</propertyClass></Property>
    <Property index="3" gml:id="c"><propertyClass codeSpace="pil_properties.xml#pressure">Pressure</propertyClass><uom>psi</uom></Property>
    <Property index="4" gml:id="d"><propertyClass codeSpace="pil_properties.xml#stroke">Stroke height</propertyClass><uom>ft</uom></Property>
   </properties></PropertyParameters></parameters>
    <dataValues>
     24,1,,
     37,1,20,7.25
     52,1,,
     40,0.5,,</dataValues>
   </ResultSet></pileDrivingRecordResults>
   <hammerRef xlink:href="#hammer"/>
  </PileDrivingRecord></pileDrivingRecord>
  <pdaRecord><PDARecord gml:id="analyzer"><dataValues>1,TRUE 2,FALSE</dataValues></PDARecord></pdaRecord>
 </PileDrivingActivity></constructionActivity>
</d:Diggs>
