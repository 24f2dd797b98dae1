! The two-variable Oregonator, as in model.ode. par(1) is f.
subroutine func(ndim,u,icp,par,ijac,f,dfdu,dfdp)
  implicit none
  integer ndim,icp(*),ijac
  double precision u(ndim),par(*),f(ndim),dfdu(ndim,ndim),dfdp(ndim,*)
  double precision, parameter :: eps=0.01d0, q=0.0002d0
  double precision x,z,ratio
  x=u(1)
  z=u(2)
  ratio=(x-q)/(x+q)
  f(1) = (x*(1-x) - par(1)*z*ratio)/eps
  f(2) = x - z
  if(ijac==0) return
  dfdu(1,1) = (1 - 2*x - par(1)*z*2*q/(x+q)**2)/eps
  dfdu(1,2) = -par(1)*ratio/eps
  dfdu(2,1) = 1
  dfdu(2,2) = -1
  if(ijac==1) return
  dfdp(1,1) = -z*ratio/eps
  dfdp(2,1) = 0
end subroutine
subroutine stpnt(ndim,u,par,t)
  implicit none
  integer ndim
  double precision u(ndim),par(*),t
  double precision, parameter :: q=0.0002d0
  double precision b
  par(1)=0.2d0
  b=1-par(1)-q
  u=(b+sqrt(b**2+4*q*(1+par(1))))/2
end subroutine
subroutine bcnd
end subroutine
subroutine icnd
end subroutine
subroutine fopt
end subroutine
subroutine pvls
end subroutine
