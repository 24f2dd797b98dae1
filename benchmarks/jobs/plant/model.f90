! Plant's bursting neuron, as in model.ode. par(1) is gi. A name ending in _v is a derivative by v.
subroutine func(ndim,u,icp,par,ijac,f,dfdu,dfdp)
  implicit none
  integer ndim,icp(*),ijac
  double precision u(ndim),par(*),f(ndim),dfdu(ndim,ndim),dfdp(ndim,*)
  double precision, parameter :: vs_v=127d0/105
  double precision gi,v,xt,xk,yi,c,vs,e80,e20,em,en,am,bm,ah,bh,an,bn,m,s,inward,outward
  double precision am_v,an_v,m_v
  gi=par(1)
  v=u(1)
  xt=u(2)
  xk=u(3)
  yi=u(4)
  c=u(5)
  vs=(127*v+8265)/105
  ! Four of the exponentials are powers of one.
  e80=exp((45-vs)/80)
  e20=e80**4*exp(-1d0)
  en=e80**8*exp(1d0)
  em=en*exp(-0.5d0)
  am=0.1d0*(50-vs)/(em-1)
  bm=4*exp((25-vs)/18)
  ah=0.07d0*e20
  bh=1/(en+1)
  an=0.01d0*(55-vs)/(en-1)
  bn=0.125d0*e80
  m=am/(am+bm)
  s=1/(exp(-0.15d0*(50+v))+1)
  inward=gi*m**3*yi+0.01d0*xt
  outward=0.3d0*xk**4+0.03d0*c/(0.5d0+c)
  f(1) = inward*(30-v) - outward*(75+v) - 0.003d0*(40+v)
  f(2) = (s-xt)/235
  f(3) = (an*(1-xk) - bn*xk)/12.5d0
  f(4) = (ah*(1-yi) - bh*yi)/12.5d0
  f(5) = 0.0003d0*(0.0085d0*xt*(140-v) - c)
  if(ijac==0) return
  am_v=vs_v*0.1d0*(am*em-1)/(em-1)
  an_v=vs_v*(0.1d0*an*en-0.01d0)/(en-1)
  m_v=bm*(am_v+am*vs_v/18)/(am+bm)**2
  dfdu=0
  dfdu(1,1) = 3*gi*m**2*m_v*yi*(30-v) - inward - outward - 0.003d0
  dfdu(1,2) = 0.01d0*(30-v)
  dfdu(1,3) = -1.2d0*xk**3*(75+v)
  dfdu(1,4) = gi*m**3*(30-v)
  dfdu(1,5) = -0.015d0*(75+v)/(0.5d0+c)**2
  dfdu(2,1) = 0.15d0*s*(1-s)/235
  dfdu(2,2) = -1d0/235
  dfdu(3,1) = (an_v*(1-xk) + vs_v*bn*xk/80)/12.5d0
  dfdu(3,3) = -(an+bn)/12.5d0
  dfdu(4,1) = -vs_v*(ah*(1-yi)/20 + 0.1d0*en*bh**2*yi)/12.5d0
  dfdu(4,4) = -(ah+bh)/12.5d0
  dfdu(5,1) = -0.0003d0*0.0085d0*xt
  dfdu(5,2) = 0.0003d0*0.0085d0*(140-v)
  dfdu(5,5) = -0.0003d0
  if(ijac==1) return
  dfdp(:,1) = 0
  dfdp(1,1) = m**3*yi*(30-v)
end subroutine
subroutine stpnt(ndim,u,par,t)
  implicit none
  integer ndim
  double precision u(ndim),par(*),t
  par(1)=50
  u=[-2.329601d0, 0.9992162d0, 0.7373314d0, 0.006135948d0, 1.208853d0]
end subroutine
subroutine bcnd
end subroutine
subroutine icnd
end subroutine
subroutine fopt
end subroutine
subroutine pvls
end subroutine
