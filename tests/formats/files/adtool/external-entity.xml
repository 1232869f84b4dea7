<!DOCTYPE adtree [<!ENTITY x SYSTEM "crlf.xml">]>
<adtree><node refinement="disjunctive"><label>&x;</label></node></adtree>
